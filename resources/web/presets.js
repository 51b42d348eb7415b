/** @import {Intent, Page, Panel, Preset, Sequence} from "./types.js" */
import { countdown, make, makeKey, showAvailable, write } from "./controls.js";

/**
 * @param {Sequence} sequence
 * @param {Panel} panel
 */
export function progressText({ step, steps, text, ends }, panel) {
  const doing = ends === null ? text : `next in ${countdown(ends - panel.now())}`;
  return `step ${step} of ${steps}${doing && `: ${doing}`}`;
}

/**
 * A button that stops the sequence, or without a name all of them.
 * @param {Panel} panel
 * @param {string} [name]
 */
export function makeStop(panel, name) {
  const button = make("button", "action stop", "Stop");
  button.setAttribute("aria-label", name ? `Stop ${name}` : "Stop all sequences");
  /** @returns {Intent} */
  const intent = () =>
    panel.state()?.sequences.some((each) => !name || each.name === name)
      ? { command: "stop", body: { preset: name } }
      : { refusal: name ? "It is not running." : "No sequence is running." };
  panel.wire(button, intent);
  return { element: button, update: () => showAvailable(button, intent()) };
}

/**
 * Has the key open a question, whose Recall button sends the command.
 * @param {Panel} panel
 * @param {HTMLButtonElement} key
 * @param {string} name
 * @param {() => Intent} intent
 */
function askFirst(panel, key, name, intent) {
  const recall = make("button", "action recall", "Recall");
  const cancel = make("button", "action cancel", "Cancel");
  const question = make("h2", "", "Recall ", make("bdi", "", `"${name}"`), "?");
  const sheet = make("dialog", "card question", question, cancel, recall);
  const fate = panel.wire(recall, intent);
  let timer = 0;
  panel.choose(key, () => {
    const wanted = intent();
    if ("refusal" in wanted) return panel.tell(wanted.refusal, false);
    key.after(sheet);
    sheet.showModal();
    // The second half of a double tap must not answer the question.
    panel.moved();
    // Nor must whoever comes by an hour later.
    timer = setTimeout(() => sheet.close(), 20_000);
  });
  for (const button of [recall, cancel]) panel.choose(button, () => sheet.close());
  sheet.addEventListener("close", () => {
    clearTimeout(timer);
    sheet.remove();
    panel.moved();
  });
  return fate;
}

/**
 * @param {Preset} preset
 * @param {Panel} panel
 */
function makePreset({ name, failure, confirm }, panel) {
  let toldFailure = failure;
  const { button, note } = makeKey("", name);
  const current = () => panel.state()?.presets.find((each) => each.name === name);
  /** @returns {Intent} */
  const intent = () => {
    const refusal = panel.state()?.may === "view" ? "This key may only view." : current()?.trouble;
    if (refusal || !current()) return { refusal: refusal ?? "The rack's state is not known." };
    return { command: "recall", body: { preset: name } };
  };
  const fate = confirm ? askFirst(panel, button, name, intent) : panel.wire(button, intent);
  /** @returns {[string, string]} */
  const look = () => {
    const preset = current();
    const running = panel.state()?.sequences.find((each) => each.name === name);
    if (!preset) return ["unknown", "unknown"];
    if (running) return ["running", progressText(running, panel)];
    if (fate() === "pending") return ["pending", "recalling…"];
    if (fate() === "failed") return ["failed", "not complete"];
    if (preset.trouble && preset.known) return ["broken", "cannot be recalled"];
    if (preset.failure && !preset.live) return ["failed", "last run not complete"];
    if (!preset.known) return ["unknown", "a device is offline"];
    if (preset.live) return ["confirmed", "live"];
    return ["idle", confirm ? "asks first" : preset.sequence ? "sequence" : ""];
  };
  return {
    element: button,
    update() {
      const [state, text] = look();
      button.dataset.state = state;
      write(note, text);
      showAvailable(button, intent());
      const now = current()?.failure;
      if (now === undefined || now === toldFailure) return;
      toldFailure = now;
      if (now) panel.tell(now, true);
    },
  };
}

/** @type {Page} */
export const presetsPage = {
  title: "Presets",
  layout: (state) =>
    state.presets.map(({ name, sequence, group, confirm }) => [name, sequence, group, confirm]),
  build(state, panel) {
    const card = make("section", "card");
    let keys = make("div", "");
    const parts = state.presets.flatMap((preset, index) => {
      if (preset.group !== state.presets[index - 1]?.group) {
        keys = make("div", "keys presets");
        card.append(make("h3", "", preset.group ?? (index > 0 ? "Other" : "Presets")), keys);
      }
      const key = makePreset(preset, panel);
      if (!preset.sequence || state.may === "view") {
        keys.append(key.element);
        return [key];
      }
      // Stop is a separate button: a toggle tapped just as the sequence ended would restart it.
      const stop = makeStop(panel, preset.name);
      keys.append(make("div", "sequence", key.element, stop.element));
      return [key, stop];
    });
    if (parts.length === 0) card.append(make("p", "empty", "There are no presets here yet."));
    return { element: card, update: () => parts.forEach((each) => each.update()) };
  },
};
