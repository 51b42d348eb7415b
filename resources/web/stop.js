/** @import {Intent, Panel, View} from "./types.js" */
import { make, showAvailable } from "./controls.js";
import { makeSheet } from "./question.js";

/**
 * A button that stops one sequence, and no other.
 * @param {Panel} panel
 * @param {string} name
 * @param {string} text
 * @returns {View}
 */
export function makeStop(panel, name, text = "Stop") {
  const button = make("button", "action stop", text);
  button.setAttribute("aria-label", `Stop ${name}`);
  /** @returns {Intent} */
  const intent = () => {
    const running = panel.state()?.sequences.find((each) => each.name === name);
    if (!running) return { refusal: `"${name}" is not running.` };
    const said = `"${name}" was stopped at step ${running.step} of ${running.steps}.`;
    return { command: "stop", body: { preset: name }, said };
  };
  panel.wire(button, intent);
  return { element: button, update: () => showAvailable(button, intent()) };
}

/**
 * The Stop at the foot of the page. It names the sequence that runs, or asks which of several.
 * @param {Panel} panel
 * @returns {View}
 */
export function makeFootStop(panel) {
  const element = make("div", "");
  const choose = make("button", "action stop", "Stop…");
  const open = makeSheet(panel);
  /** @type {string[]} */
  let names = [];
  panel.choose(choose, () =>
    open(
      element,
      "Stop which sequence?",
      names.map((name) => makeStop(panel, name, `Stop ${name}`).element),
    ),
  );
  return {
    element,
    update() {
      const now = panel.state()?.sequences.map((each) => each.name) ?? [];
      if (JSON.stringify(now) === JSON.stringify(names)) return;
      // The same place is about to stop something else.
      if (names.length > 0 && now.length > 0) panel.moved();
      names = now;
      const only = names.length === 1 ? makeStop(panel, names[0]).element : null;
      only?.append(make("bdi", "note", names[0]));
      element.replaceChildren(...(names.length > 0 ? [only ?? choose] : []));
    },
  };
}
