/** @import {Intent, Page, Panel, Preset, Sequence} from "./types.js" */
import { countdown, make, makeKey, showAvailable, write } from "./controls.js";

/**
 * @param {Sequence} sequence
 * @param {Panel} panel
 */
export function progressText({ step, steps, text, ends }, panel) {
  return `step ${step} of ${steps}: ${ends === null ? text : `next in ${countdown(ends - panel.now())}`}`;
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
 * @param {Preset} preset
 * @param {Panel} panel
 */
function makePreset({ name, failure }, panel) {
  let toldFailure = failure;
  const { button, note } = makeKey("", name);
  const current = () => panel.state()?.presets.find((each) => each.name === name);
  /** @returns {Intent} */
  const intent = () => {
    const refusal = panel.state()?.may === "view" ? "This key may only view." : current()?.trouble;
    if (refusal || !current()) return { refusal: refusal ?? "The rack's state is not known." };
    return { command: "recall", body: { preset: name } };
  };
  const fate = panel.wire(button, intent);
  /** @returns {[string, string]} */
  const look = () => {
    const preset = current();
    const running = panel.state()?.sequences.find((each) => each.name === name);
    if (!preset) return ["unknown", "unknown"];
    if (running) return ["running", progressText(running, panel)];
    if (fate() === "pending") return ["pending", "recalling…"];
    if (fate() === "failed") return ["failed", "not complete"];
    if (preset.trouble) return ["broken", "cannot be recalled"];
    if (preset.failure && !preset.live) return ["failed", "last run not complete"];
    if (!preset.known) return ["unknown", "a device is offline"];
    return preset.live ? ["confirmed", "live"] : ["idle", preset.sequence ? "sequence" : ""];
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
  layout: (state) => state.presets.map(({ name, sequence }) => [name, sequence]),
  build(state, panel) {
    const keys = make("div", "keys presets");
    const sequences = make("div", "sequences");
    const parts = state.presets.flatMap((preset) => {
      const key = makePreset(preset, panel);
      if (!preset.sequence) {
        keys.append(key.element);
        return [key];
      }
      // Stop is a separate button: a toggle tapped just as the sequence ended would restart it.
      const row = state.may === "view" ? [key] : [key, makeStop(panel, preset.name)];
      sequences.append(make("div", "sequence", ...row.map((each) => each.element)));
      return row;
    });
    const card = make("section", "card");
    if (keys.hasChildNodes()) card.append(make("h3", "", "Presets"), keys);
    if (sequences.hasChildNodes()) card.append(make("h3", "", "Sequences"), sequences);
    if (parts.length === 0) card.append(make("p", "empty", "This rack has no presets yet."));
    return { element: card, update: () => parts.forEach((each) => each.update()) };
  },
};
