/** @import {Intent, Page, Panel, Preset, Sequence} from "./types.js" */
import { countdown, make, makeKey, showAvailable, write } from "./controls.js";
import { wireAsking } from "./question.js";
import { makeStop } from "./stop.js";

/**
 * @param {Sequence} sequence
 * @param {Panel} panel
 */
export function progressText({ step, steps, text, ends }, panel) {
  const doing = ends === null ? text : `next in ${countdown(ends - panel.now())}`;
  return `step ${step} of ${steps}${doing && `: ${doing}`}`;
}

/**
 * @param {Preset} preset
 * @param {Panel} panel
 */
function makePreset({ name, failure, confirm }, panel) {
  let toldFailure = failure;
  const { button, note } = makeKey("", name);
  const current = () => panel.state()?.presets.find((each) => each.name === name);
  const running = () => panel.state()?.sequences.find((each) => each.name === name);
  /** @returns {Intent} */
  const intent = () => {
    const refusal = panel.state()?.may === "view" ? "This key may only view." : current()?.trouble;
    if (refusal || !current()) return { refusal: refusal ?? "The rack's state is not known." };
    if (running()) return { refusal: `"${name}" is running already.` };
    return { command: "recall", body: { preset: name } };
  };
  const question = () => (confirm ? `Recall "\u2068${name}\u2069"?` : "");
  const fate = wireAsking(panel, button, intent, "Recall", question);
  /** @returns {[string, string]} */
  const look = () => {
    const preset = current();
    const sequence = running();
    if (!preset) return ["unknown", "unknown"];
    if (sequence) return ["running", progressText(sequence, panel)];
    if (fate() === "pending") return ["pending", "recalling…"];
    if (fate() === "failed" && !preset.live) return ["failed", "not complete"];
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
