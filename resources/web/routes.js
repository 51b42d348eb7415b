/** @import {Device, Intent, Page, Panel, State, Value, View} from "./types.js" */
import { deviceOf, make, makeHeading, makeKey, operate, showAvailable, write } from "./controls.js";

/** The switcher in view, and the output chosen on each. They outlive a new layout. */
const chosen = { device: "", outputs: /** @type {Map<string, string>} */ (new Map()) };

/** @param {State} state */
const switchersOf = (state) => state.devices.filter((each) => each.routes);

/**
 * @param {Device} device
 * @param {Value | null | undefined} input
 */
function inputName(device, input) {
  if (input === null || input === undefined) return "unknown";
  return input === "off" ? "Off" : device.labels.inputs?.[input] || `Input ${input}`;
}

/**
 * The followers that are not known to carry what their leader does.
 * @param {Panel} panel
 * @param {Device} leader
 * @param {string} output
 */
function strays(panel, leader, output) {
  return (panel.state()?.devices ?? []).filter(
    (each) => each.follows === leader.id && each.routes?.[output] !== leader.routes?.[output],
  );
}

/**
 * @param {Panel} panel
 * @param {string} id
 * @param {string} output
 * @param {string} label
 * @returns {View}
 */
function makeOutput(panel, id, output, label) {
  const { button, note } = makeKey(output, label || `Output ${output}`);
  button.classList.add("output");
  panel.choose(button, () => chosen.outputs.set(id, output));
  return {
    element: button,
    update() {
      const device = deviceOf(panel, id);
      const input = device?.routes?.[output] ?? null;
      let state = input === null ? "unknown" : "idle";
      if (device?.failed[output] !== undefined) state = "failed";
      if (device?.pending[output] !== undefined) state = "pending";
      button.dataset.state = state;
      button.toggleAttribute("data-locked", Boolean(device?.locked[output]));
      button.setAttribute("aria-pressed", String(chosen.outputs.get(id) === output));
      const isSplit = device && strays(panel, device, output).length > 0;
      write(note, device ? (isSplit ? "≠ " : "") + inputName(device, input) : "unknown");
    },
  };
}

/**
 * @param {Panel} panel
 * @param {string} id
 * @param {Value} input
 * @param {string} label
 * @returns {View}
 */
function makeInput(panel, id, input, label) {
  const { button, note } = makeKey(input === "off" ? "" : String(input), label);
  button.classList.add("input");
  let asked = "";
  const output = () => chosen.outputs.get(id) ?? "";
  /** @returns {Intent} */
  const intent = () =>
    output()
      ? operate(panel, id, output(), "route", { input, outputs: [Number(output())] })
      : { refusal: "Choose an output first." };
  button.addEventListener("click", () => (asked = output()));
  const fate = panel.wire(button, intent);
  return {
    element: button,
    update() {
      const device = deviceOf(panel, id);
      const own = asked === output() ? fate() : null;
      const route = device?.routes?.[output()];
      let state = !device || route === null ? "unknown" : "idle";
      if (device && (own === "failed" || device.failed[output()] === input)) state = "failed";
      if (route === input) state = "confirmed";
      else if (device && (own === "pending" || device.pending[output()] === input))
        state = "pending";
      button.dataset.state = state;
      button.setAttribute("aria-pressed", String(state === "confirmed"));
      const signal = device?.signals?.[input];
      button.dataset.signal = signal === undefined ? "" : signal ? "present" : "absent";
      button.title = signal === undefined ? "" : signal ? "Has a signal" : "No signal";
      write(note, state === "pending" ? "switching…" : state === "failed" ? "failed" : "");
      showAvailable(button, intent());
    },
  };
}

/**
 * A long bank scrolls by itself, so that the outputs and the inputs are both in view.
 * @param {View[]} keys
 */
const makeBank = (keys) =>
  make("div", keys.length > 17 ? "keys long" : "keys", ...keys.map((each) => each.element));

/**
 * @param {Device} device
 * @param {Panel} panel
 * @returns {View}
 */
function makeSwitcher(device, panel) {
  const { id, labels } = device;
  const names = Object.entries(labels.outputs ?? {});
  if (names.length === 1) chosen.outputs.set(id, "1");
  if (Number(chosen.outputs.get(id)) > names.length) chosen.outputs.delete(id);
  const outputs = names.map(([output, label]) => makeOutput(panel, id, output, label));
  /** @type {Value[]} */
  const choices = Object.keys(labels.inputs ?? {}).map(Number);
  if (device.has_off) choices.push("off");
  const inputs = choices.map((input) => makeInput(panel, id, input, inputName(device, input)));
  const caption = make("h3", "");
  return {
    element: make(
      "div",
      "switcher",
      make("h3", "", "Outputs"),
      makeBank(outputs),
      caption,
      makeBank(inputs),
    ),
    update() {
      [...outputs, ...inputs].forEach((each) => each.update());
      const output = chosen.outputs.get(id);
      const now = deviceOf(panel, id);
      const apart = output && now ? strays(panel, now, output) : [];
      const words = [
        output
          ? `Inputs for ${labels.outputs?.[output] || `output ${output}`}`
          : "Inputs: choose an output first",
        ...(output && now?.locked[output] ? ["locked"] : []),
        ...apart.map((each) => `${each.name}: ${inputName(each, each.routes?.[output ?? ""])}`),
      ];
      write(caption, words.join(" · "));
    },
  };
}

/** @type {Page} */
export const routesPage = {
  title: "Routes",
  layout: (state) =>
    switchersOf(state).map((each) => [each.id, each.name, each.labels, each.has_off]),
  build(state, panel) {
    const switchers = switchersOf(state);
    const device = switchers.find((each) => each.id === chosen.device) ?? switchers[0];
    const picker = make("select", "", ...switchers.map((each) => new Option(each.name, each.id)));
    picker.setAttribute("aria-label", "Switcher");
    picker.value = chosen.device = device.id;
    const heading = makeHeading(switchers.length > 1 ? picker : make("h2", "", device.name));
    let shown = makeSwitcher(device, panel);
    const update = () => {
      heading.update(deviceOf(panel, picker.value));
      shown.update();
    };
    picker.addEventListener("change", () => {
      const next = makeSwitcher(switchers[picker.selectedIndex], panel);
      shown.element.replaceWith(next.element);
      panel.moved();
      shown = next;
      chosen.device = picker.value;
      update();
    });
    return { element: make("section", "card", heading.element, shown.element), update };
  },
};
