/** @import {Alert, Intent, Panel, View} from "./types.js" */
import { make, showAvailable, write } from "./controls.js";

/**
 * @param {Panel} panel
 * @param {Alert} alert
 */
function makeRow(panel, { id, time, text }) {
  const button = make("button", "action clear", "Clear");
  const isThere = () => panel.state()?.alerts.some((each) => each.id === id);
  /** @returns {Intent} */
  const intent = () => {
    if (panel.state()?.may !== "operate") return { refusal: "This key may not clear alerts." };
    return isThere() ? { command: "alerts/clear", body: { id } } : { refusal: "It is cleared." };
  };
  panel.wire(button, intent);
  const when = make("time", "note", new Date(time).toLocaleString());
  const element = make("li", "", make("p", "", when, text), button);
  const update = () => {
    showAvailable(button, intent());
    element.classList.toggle("cleared", isThere() === false);
  };
  return { element, update };
}

/**
 * A button that counts the alerts, and opens their list over the page. It keeps its place while
 * there are none, and the open list keeps its rows, so that nothing moves.
 * @param {Panel} panel
 * @returns {View}
 */
export function makeAlerts(panel) {
  const button = make("button", "action");
  const close = make("button", "action", "Close");
  const sheet = make("dialog", "card");
  /** @type {View[]} */
  let rows = [];
  panel.choose(button, () => {
    rows = (panel.state()?.alerts ?? []).map((alert) => makeRow(panel, alert)).reverse();
    sheet.replaceChildren(
      make("header", "", make("h2", "", "Alerts"), close),
      make("ul", "", ...rows.map((row) => row.element)),
    );
    sheet.showModal();
  });
  panel.choose(close, () => sheet.close());
  sheet.addEventListener("close", () => panel.moved());
  return {
    element: make("span", "", button, sheet),
    update() {
      const count = panel.state()?.alerts.length ?? 0;
      write(button, count === 1 ? "1 alert" : `${count} alerts`);
      button.style.visibility = count > 0 ? "visible" : "hidden";
      rows.forEach((row) => row.update());
    },
  };
}
