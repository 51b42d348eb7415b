/** @import {Answer, Device, State} from "./types.js" */

/** The holder sends a heartbeat each second. After this long without one, the state is unknown. */
const patience = 2500;

/** The page's connection to the holder: it receives the state, and sends commands. */
export class Link {
  /** @type {State | null} Null while it is not known. */
  state = null;
  /** The holder does not accept the key. */
  isRefused = false;
  /** Whether the stream has been lost, or could not be opened. */
  hasFailed = false;

  #key;
  #changed;
  #sender = crypto.getRandomValues(new Uint32Array(3)).join("");
  #count = 0;
  #beat = { run: "", now: 0, steady: 0, wall: 0 };
  /** How far the holder's clock was ahead of ours at the least delayed heartbeat. */
  #bestLead = -Infinity;
  /** @type {State | null} The received state. It becomes `state` at the next heartbeat. */
  #told = null;
  #connection = new AbortController();
  #timer = 0;

  /**
   * @param {string} key
   * @param {() => void} changed
   */
  constructor(key, changed) {
    this.#key = key;
    this.#changed = changed;
    document.addEventListener("visibilitychange", () => this.#restart(0));
    this.#restart(0);
  }

  /** Differs for each holder, and for each start of one. */
  run() {
    return this.#beat.run;
  }

  /** Estimates the holder's clock. Network delay makes it run behind, so taps never look newer. */
  now() {
    return this.#beat.now + performance.now() - this.#beat.steady;
  }

  /** Reconnects after a silence. It checks two clocks, since one may stop in a sleeping phone. */
  check() {
    const silence = Math.max(performance.now() - this.#beat.steady, Date.now() - this.#beat.wall);
    if (this.state && silence > patience) this.#restart(0);
  }

  /**
   * Sends a command once. The stamp lets the holder drop it if late, repeated or out of order.
   * @param {string} command
   * @param {object} body
   * @returns {Promise<{done: boolean, text: string}>}
   */
  async send(command, body) {
    const stamp = [this.#beat.run, Math.floor(this.now()), this.#sender, ++this.#count];
    try {
      const response = await fetch(`api/v1/${command}`, {
        method: "POST",
        headers: { Authorization: `Bearer ${this.#key}`, "Rackpanel-Tap": stamp.join(" ") },
        body: JSON.stringify(body),
        signal: this.#connection.signal,
      });
      const answer = /** @type {Answer} */ (await response.json());
      const text = answer.error ?? this.#remarks(answer);
      return { done: response.ok, text: text || (response.ok ? "" : "It was not confirmed.") };
    } catch {
      return { done: false, text: "No answer came, so it may or may not have switched." };
    }
  }

  /**
   * One sentence for each failure message, naming the outputs or relays that it affected.
   * @param {Answer} answer
   */
  #remarks({ results = [] }) {
    /** @type {Map<string, string[]>} */
    const causes = new Map();
    for (const { device: id, kind, number, message } of results) {
      if (!message) continue;
      const device = this.state?.devices.find((each) => each.id === id);
      const label = device?.labels[kind === "route" ? "outputs" : "relays"]?.[number];
      const subject = label || `${device?.name ?? id} ${number}`;
      causes.set(message, [...(causes.get(message) ?? []), subject]);
    }
    return [...causes].map(([message, subjects]) => `${subjects.join(", ")}: ${message}`).join(" ");
  }

  /** @param {number} pause */
  #restart(pause) {
    this.#connection.abort();
    this.#connection = new AbortController();
    clearTimeout(this.#timer);
    this.hasFailed ||= this.state !== null;
    this.state = this.#told = null;
    this.#bestLead = -Infinity;
    if (!document.hidden && !this.isRefused) this.#timer = setTimeout(() => this.#listen(), pause);
    queueMicrotask(this.#changed);
  }

  #watch() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.hasFailed = true;
      this.#restart(0);
    }, patience);
  }

  /** Reads the event stream with fetch(), since EventSource cannot send an Authorization header. */
  async #listen() {
    const { signal } = this.#connection;
    this.#watch();
    try {
      const response = await fetch("api/v1/events", {
        headers: { Authorization: `Bearer ${this.#key}` },
        signal,
      });
      this.isRefused = response.status === 401;
      const reader = response.ok && response.body?.pipeThrough(new TextDecoderStream()).getReader();
      for (let rest = ""; reader;) {
        const { value } = await reader.read();
        if (value === undefined || signal.aborted) break;
        const events = (rest + value).split("\n\n");
        rest = events.pop() ?? "";
        for (const event of events) this.#hear(event);
        this.#changed();
      }
    } catch {
      // Whatever ended the stream, the state is not known until there is a new one.
    }
    if (signal.aborted) return;
    this.hasFailed = true;
    this.#restart(700);
  }

  /** @param {string} event */
  #hear(event) {
    const [, name, text] = /^event: (\w+)\ndata: (.*)$/s.exec(event) ?? [];
    if (!text) return;
    const data = JSON.parse(text);
    if (name === "state") this.#told = data;
    else if (name === "beat") this.#hearBeat(data);
    else if (name === "device") this.#hearDevice(data);
    else if (this.#told && (name === "presets" || name === "sequences" || name === "alerts"))
      this.#told[name] = data[name];
    if (this.state) this.state = this.#told;
  }

  /** @param {Device} device */
  #hearDevice(device) {
    if (this.#told)
      this.#told.devices = this.#told.devices.map((old) => (old.id === device.id ? device : old));
  }

  /** @param {{run: string, now: number}} beat */
  #hearBeat({ run, now }) {
    const steady = performance.now();
    this.#bestLead = Math.max(this.#bestLead, now - steady);
    // Reconnect if the beats lag by more than a second, since the state would be out of date.
    if (this.#bestLead - (now - steady) > 1000) throw new Error("The stream lags.");
    this.#beat = { run, now, steady, wall: Date.now() };
    this.state = this.#told;
    this.#watch();
  }
}
