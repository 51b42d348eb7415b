/** @import {Page, Panel, State, View} from "./types.js" */
import { makeAlerts } from "./alerts.js";
import { make, write } from "./controls.js";
import { Link } from "./link.js";
import { place } from "./place.js";
import { presetsPage, progressText } from "./presets.js";
import { relaysPage } from "./relays.js";
import { routesPage } from "./routes.js";
import { makeFootStop } from "./stop.js";
import { Taps } from "./taps.js";

/** How long a failure stays on show, in milliseconds. */
const lingering = 10_000;

/** @param {string} id */
const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * The pages to offer, given the key's scope and the rack's contents.
 * @param {State} state
 */
function pagesFor(state) {
  const pages = state.may === "recall" ? [] : [presetsPage, routesPage, relaysPage];
  const filled = pages.filter((page) => page.layout(state).length > 0);
  return filled.length > 0 ? filled : [presetsPage];
}

/** @param {State} state */
function chosenPage(state) {
  const pages = pagesFor(state);
  return pages.find((page) => page.title === place.page) ?? pages[0];
}

/** @implements {Panel} */
class Controller {
  #taps = new Taps(() => this.#show());
  #link;
  /** What the views were built for. */
  #layout = "";
  /** @type {View[]} */
  #views = [];
  #alerts = makeAlerts(this);
  #isKnown = false;
  #notice = { text: "", isTrouble: false, until: 0 };
  /** The holder as it was last known, and the sequences that it was running. */
  #lastHolder = { run: "", sequences: /** @type {string[]} */ ([]) };
  #lastAlert = 0;
  #lastTap = { asked: "", sent: -Infinity, isOpen: false, failedUntil: 0 };

  /** @param {string} key */
  constructor(key) {
    this.#link = new Link(key, () => this.#show());
    part("alerts").append(this.#alerts.element);
    // A long failure message is truncated until it is tapped.
    this.choose(part("notice"), () => {
      if (!this.#isNoticeUp()) return;
      this.#notice.until = performance.now() + lingering;
      part("notice").classList.toggle(
        "whole",
        this.#notice.isTrouble && !part("notice").matches(".whole"),
      );
    });
    part("view").addEventListener("scroll", () => {
      place.scrolled[place.page] = part("view").scrollTop;
    });
    // Redraw regularly for the countdowns.
    setInterval(() => this.#show(), 250);
  }

  state() {
    return this.#isKnown ? this.#link.state : null;
  }

  now() {
    return this.#link.now();
  }

  /** @type {Panel["choose"]} */
  choose(button, action) {
    button.addEventListener("click", () => {
      action();
      this.#show();
    });
  }

  /** @type {Panel["wire"]} */
  wire(button, intent) {
    let own = { isOpen: false, failedUntil: 0 };
    button.addEventListener("click", async (click) => {
      this.#show();
      if (!this.state()) return;
      if (!this.#taps.isMeant(click)) {
        this.tell("That touch was not taken for a tap. Nothing was sent.", false);
        return;
      }
      const wanted = intent();
      if ("refusal" in wanted) {
        this.tell(wanted.refusal, false);
        return;
      }
      // Treat a double tap as one tap, except on Off and Stop, which are always sent.
      const asked = JSON.stringify(wanted);
      const last = this.#lastTap;
      const isRepeat = asked === last.asked && (last.isOpen || performance.now() - last.sent < 500);
      if (isRepeat && !button.matches(".off, .stop")) return;
      const tap = { asked, sent: performance.now(), isOpen: true, failedUntil: 0 };
      own = this.#lastTap = tap;
      // A failure stays on show for its time, whatever is tapped next.
      if (!this.#notice.isTrouble) this.#notice.until = 0;
      this.#show();
      const { done, text } = await this.#link.send(wanted.command, wanted.body);
      tap.isOpen = false;
      tap.failedUntil = done ? 0 : performance.now() + lingering;
      if (text) this.tell(text, !done);
      else if (wanted.said && !this.#isNoticeUp()) this.tell(wanted.said, false);
      this.#show();
    });
    return () => (own.isOpen ? "pending" : performance.now() < own.failedUntil ? "failed" : null);
  }

  moved() {
    this.#taps.disturb();
  }

  #isNoticeUp() {
    return this.#notice.text !== "" && performance.now() < this.#notice.until;
  }

  /** @type {Panel["tell"]} */
  tell(text, isTrouble) {
    this.#notice = {
      text,
      isTrouble,
      until: performance.now() + (isTrouble ? lingering : lingering / 2),
    };
    this.#showFrame();
  }

  #show() {
    this.#link.check();
    if (this.#link.isRefused) {
      askForKey("This key is not valid. It may have been removed.");
      return;
    }
    const { state } = this.#link;
    // Never rebuild the layout under a finger. Until it lifts, show the state as unknown.
    const isKnown =
      state !== null && (this.#fits(state) || (!this.#taps.isTouched && this.#build(state)));
    if (isKnown !== this.#isKnown) this.#taps.disturb(0);
    this.#isKnown = isKnown;
    this.#views.forEach((view) => view.update());
    if (state) this.#tellOfLostSequences(state);
    this.#showFrame();
  }

  /**
   * No holder resumes the sequences of the one before it.
   * @param {State} state
   */
  #tellOfLostSequences(state) {
    const { run, sequences } = this.#lastHolder;
    const running = state.sequences.map((each) => `"${each.name}"`);
    this.#lastHolder = { run: this.#link.run(), sequences: running };
    const lost = sequences.filter((name) => run !== this.#link.run() && !running.includes(name));
    if (lost.length > 0)
      this.tell(`Rackpanel was restarted, so ${lost.join(", ")} may not have finished.`, true);
  }

  /** @param {State} state */
  #layoutOf(state) {
    return JSON.stringify([
      state.may,
      state.group,
      pagesFor(state).map((page) => page.title),
      chosenPage(state).title,
      chosenPage(state).layout(state),
    ]);
  }

  /** @param {State} state */
  #fits(state) {
    return this.#layout === this.#layoutOf(state);
  }

  /** @param {State} state */
  #build(state) {
    const pages = pagesFor(state);
    const chosen = chosenPage(state);
    place.page = chosen.title;
    if (this.#layout) this.#taps.disturb();
    this.#layout = this.#layoutOf(state);
    const tabs = pages.map((page) => {
      const tab = make("button", "", page.title);
      tab.setAttribute("aria-pressed", String(page === chosen));
      this.choose(tab, () => this.#turnTo(page));
      return tab;
    });
    const view = chosen.build(state, this);
    const foot =
      state.may === "view"
        ? { element: make("span", "badge", "view only"), update() {} }
        : makeFootStop(this);
    this.#views = [view, foot];
    part("tabs").replaceChildren(...(tabs.length > 1 ? tabs : []));
    part("view").replaceChildren(view.element);
    part("halt").replaceChildren(foot.element);
    document.body.classList.toggle("lectern", state.group !== null);
    write(part("holder"), state.group === null ? state.key : "");
    view.placed?.();
    part("view").scrollTop = place.scrolled[place.page] ?? 0;
    return true;
  }

  /** @param {Page} page */
  #turnTo(page) {
    const { state } = this.#link;
    if (!state || page.title === place.page) return;
    place.page = page.title;
    // The user changed the page, so clear the layout to skip the pause that follows a rebuild.
    this.#layout = "";
    this.#build(state);
    part("tabs").querySelectorAll("button")[pagesFor(state).indexOf(page)]?.focus();
  }

  #showFrame() {
    const state = this.state();
    const isLost = !state && this.#link.hasFailed;
    if (state) {
      write(part("room"), state.name ?? "Rackpanel");
      write(part("title"), state.name ?? "Rackpanel");
    }
    document.body.dataset.contact = state ? "good" : isLost ? "lost" : "connecting";
    write(part("contact"), state ? "Connected" : isLost ? "State unknown" : "Connecting…");
    const running =
      state?.sequences.map((each) => `${each.name}, ${progressText(each, this)}`) ?? [];
    const alert = state?.alerts.at(-1);
    // A new alert takes the place of whatever was said before it.
    if (alert && alert.id > this.#lastAlert) this.#notice.until = 0;
    this.#lastAlert = alert?.id ?? this.#lastAlert;
    const usual = isLost
      ? "There is no contact with the rack, so taps are not taken. Trying again…"
      : [...(alert ? [alert.text] : []), ...running].join("\n");
    this.#alerts.update();
    const isUp = this.#isNoticeUp() && !isLost;
    if (!isUp && part("notice").matches(".whole")) {
      part("notice").classList.remove("whole");
      this.moved();
    }
    write(part("notice"), isUp ? this.#notice.text : usual);
    part("notice").classList.toggle("trouble", isUp ? this.#notice.isTrouble : isLost || !!alert);
  }
}

/** @param {string} reason */
function askForKey(reason) {
  if (document.body.dataset.contact === "keyless") return;
  document.body.dataset.contact = "keyless";
  write(part("contact"), "No key");
  for (const id of ["holder", "alerts", "tabs", "notice", "halt"]) part(id).replaceChildren();
  const field = make("input", "");
  field.autocomplete = "off";
  field.required = true;
  const form = make(
    "form",
    "card",
    make("h2", "", reason),
    make("p", "", "Scan the code under Rack > Phones and Tablets in Rackpanel's window."),
    make("label", "", "Or paste a key or its link", field),
    make("button", "action", "Open"),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    location.hash = `key=${field.value.trim().split("key=").pop()}`;
    location.reload();
  });
  part("view").replaceChildren(form);
}

// The key stays in the address, since an icon on a home screen has nothing else to go by.
const key = /^#key=(\w+)$/.exec(location.hash)?.[1];
addEventListener("hashchange", () => location.reload());
if (key) new Controller(key);
else askForKey("This page needs a key.");
