/** @import {Device, Intent, Panel} from "./types.js" */

/**
 * Strings become text nodes, so a label is never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/**
 * Sets the text only if it differs, so that screen readers do not repeat it.
 * @param {Element} element
 * @param {string} text
 */
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @param {string} text */
export function makeLabel(text) {
  return make("bdi", text.length > 18 ? "label long" : "label", text);
}

/**
 * A large button with a number, a label and a line below.
 * @param {string} number
 * @param {string} label
 */
export function makeKey(number, label) {
  const note = make("span", "note");
  const button = make("button", "key", make("span", "number", number), makeLabel(label), note);
  return { button, note };
}

/**
 * A button that is not available can still be tapped, and then says why.
 * @param {HTMLElement} button
 * @param {Intent} intent
 */
export function showAvailable(button, intent) {
  button.setAttribute("aria-disabled", String("refusal" in intent));
}

/** @param {number} milliseconds */
export function countdown(milliseconds) {
  const total = Math.max(0, Math.ceil(milliseconds / 1000));
  const two = (/** @type {number} */ part) => String(Math.floor(part) % 60).padStart(2, "0");
  const head =
    total < 3600 ? Math.floor(total / 60) : `${Math.floor(total / 3600)}:${two(total / 60)}`;
  return `${head}:${two(total)}`;
}

/**
 * @param {Panel} panel
 * @param {string} id
 */
export function deviceOf(panel, id) {
  return panel.state()?.devices.find((each) => each.id === id);
}

/**
 * The command, unless something stands in the way of switching this output or relay.
 * @param {Panel} panel
 * @param {string} id
 * @param {string} number
 * @param {string} command
 * @param {object} body
 * @returns {Intent}
 */
export function operate(panel, id, number, command, body) {
  const device = deviceOf(panel, id);
  if (!device) return { refusal: "The rack's state is not known." };
  if (panel.state()?.may !== "operate") return { refusal: "This key may only view." };
  if (device.relays && !device.online)
    return { refusal: `${device.name} is offline. ${device.trouble ?? ""}` };
  const refusal = device.locked[number];
  return refusal ? { refusal } : { command, body: { device: id, ...body } };
}

/**
 * A device's name and whether it answers, above one line for its trouble.
 * @param {HTMLElement} title
 */
export function makeHeading(title) {
  const presence = make("span", "presence");
  const trouble = make("p", "trouble");
  return {
    element: make("div", "heading", title, presence, trouble),
    /** @param {Device | undefined} device */
    update(device) {
      presence.dataset.state = !device ? "unknown" : device.online ? "confirmed" : "failed";
      write(presence, !device ? "Unknown" : device.online ? "Online" : "Offline");
      write(trouble, device?.trouble ?? "");
    },
  };
}
