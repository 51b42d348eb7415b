/** @import {Intent, Panel} from "./types.js" */
import { make } from "./controls.js";

/** A question that nobody answers closes after this many milliseconds. */
const patience = 20_000;

/**
 * A sheet over the page, which closes at a tap on any of its buttons.
 * @param {Panel} panel
 */
export function makeSheet(panel) {
  const sheet = make("dialog", "card question");
  const cancel = make("button", "action cancel", "Cancel");
  let timer = 0;
  sheet.addEventListener("click", ({ target }) => {
    if (target instanceof Element && target.closest("button")) sheet.close();
  });
  sheet.addEventListener("close", () => {
    clearTimeout(timer);
    sheet.remove();
    panel.moved();
  });
  /**
   * @param {HTMLElement} key What was tapped. The sheet goes when that does.
   * @param {string} question
   * @param {HTMLElement[]} answers
   */
  return (key, question, answers) => {
    sheet.replaceChildren(make("h2", "", question), cancel, ...answers);
    key.after(sheet);
    sheet.showModal();
    // The second half of a double tap must not answer the question.
    panel.moved();
    // Nor must whoever comes by an hour later.
    timer = setTimeout(() => sheet.close(), patience);
  };
}

/**
 * Like `Panel.wire`, but whenever `question` gives a text, the user has to answer that first.
 * @param {Panel} panel
 * @param {HTMLButtonElement} key
 * @param {() => Intent} intent
 * @param {string} verb
 * @param {() => string} question
 */
export function wireAsking(panel, key, intent, verb, question) {
  const yes = make("button", "action yes", verb);
  const open = makeSheet(panel);
  key.addEventListener("click", (click) => {
    if ("refusal" in intent() || !question()) return;
    click.stopImmediatePropagation();
    open(key, question(), [yes]);
  });
  const fates = [panel.wire(yes, intent), panel.wire(key, intent)];
  return () => fates[0]() ?? fates[1]();
}
