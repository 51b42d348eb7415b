/** @import {Device, Intent, Page, Panel, State, Value, View} from "./types.js" */
import { deviceOf, make, makeHeading, makeKey, operate, showAvailable, write } from "./controls.js";
import { place } from "./place.js";

/** A bank with more keys than this scrolls by itself, and brings Find. */
const shortBank = 17;
/** A label of more characters than this needs a key as wide as the bank. */
const shortLabel = 24;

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
 * @param {() => void} chosen
 * @returns {View}
 */
function makeOutput(panel, id, output, label, chosen) {
  const { button, note } = makeKey(output, label || `Output ${output}`);
  button.classList.add("output");
  panel.choose(button, () => {
    place.outputs[id] = output;
    chosen();
  });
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
      button.setAttribute("aria-pressed", String(place.outputs[id] === output));
      const isSplit = device && strays(panel, device, output).length > 0;
      const source = device ? inputName(device, input) : "unknown";
      // Long names may all be cut to the same words.
      const number = source.length > shortLabel ? `${input}: ` : "";
      write(note, (isSplit ? "≠ " : "") + number + source);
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
  const output = () => place.outputs[id] ?? "";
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
function makeBank(keys) {
  const bank = make("div", "keys", ...keys.map((each) => each.element));
  const labels = keys.map(({ element }) => element.querySelector(".label")?.textContent ?? "");
  bank.classList.toggle("long", keys.length > shortBank);
  bank.classList.toggle(
    "wide",
    labels.some((label) => label.length > shortLabel),
  );
  return {
    element: bank,
    /** Leaves the keys whose label or number matches Find, or all if none does. */
    narrow() {
      const sought = place.find.trim().toLowerCase();
      const matches = labels.map(
        (label, index) => label.toLowerCase().includes(sought) || sought === String(index + 1),
      );
      keys.forEach(({ element }, index) => {
        element.hidden = keys.length > shortBank && matches.includes(true) && !matches[index];
      });
    },
    /**
     * Scrolls that key into view. Returns whether anything moved.
     * @param {number} index
     */
    reveal(index) {
      const key = keys[index]?.element;
      const before = bank.scrollTop;
      const below = key ? key.offsetTop + key.offsetHeight - bank.clientHeight : 0;
      if (key && !key.hidden && (before > key.offsetTop || before < below))
        bank.scrollTop = (key.offsetTop + below) / 2;
      return bank.scrollTop !== before;
    },
  };
}

/** @param {() => void} changed */
function makeFind(changed) {
  const field = make("input", "find");
  field.type = "search";
  field.placeholder = "Find";
  field.value = place.find;
  field.setAttribute("aria-label", "Find an output or input");
  field.addEventListener("input", () => {
    place.find = field.value;
    changed();
  });
  return field;
}

/**
 * @param {Device} device
 * @param {Panel} panel
 * @returns {View}
 */
function makeSwitcher(device, panel) {
  const { id, labels } = device;
  const names = Object.entries(labels.outputs ?? {});
  if (names.length === 1) place.outputs[id] = "1";
  if (Number(place.outputs[id]) > names.length) delete place.outputs[id];
  const outputs = names.map(([output, label]) => makeOutput(panel, id, output, label, reveal));
  /** @type {Value[]} */
  const choices = Object.keys(labels.inputs ?? {}).map(Number);
  if (device.has_off) choices.push("off");
  const inputs = choices.map((input) => makeInput(panel, id, input, inputName(device, input)));
  const caption = make("h3", "");
  const outputBank = makeBank(outputs);
  const inputBank = makeBank(inputs);
  /** Brings the chosen output into view, and the input that it shows. */
  function reveal() {
    const output = place.outputs[id];
    const input = (deviceOf(panel, id) ?? device).routes?.[output] ?? 0;
    outputBank.reveal(Number(output) - 1);
    if (inputBank.reveal(choices.indexOf(input))) panel.moved();
  }
  function placed() {
    outputBank.narrow();
    inputBank.narrow();
    // A tap must never route an output that cannot be seen.
    if (outputs[Number(place.outputs[id]) - 1]?.element.hidden) delete place.outputs[id];
    reveal();
  }
  const find = makeFind(() => {
    placed();
    panel.moved();
  });
  find.hidden = Math.max(outputs.length, inputs.length) <= shortBank;
  const banks = [make("h3", "", "Outputs"), outputBank.element, caption, inputBank.element];
  return {
    element: make("div", "", find, make("div", "switcher", ...banks)),
    placed,
    update() {
      [...outputs, ...inputs].forEach((each) => each.update());
      const output = place.outputs[id];
      const now = deviceOf(panel, id);
      const apart = output && now ? strays(panel, now, output) : [];
      const words = [
        output
          ? `Inputs for output ${output} ${labels.outputs?.[output] ?? ""}`.trim()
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
    const device = switchers.find((each) => each.id === place.device) ?? switchers[0];
    const picker = make("select", "", ...switchers.map((each) => new Option(each.name, each.id)));
    picker.setAttribute("aria-label", "Switcher");
    picker.value = place.device = device.id;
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
      place.device = picker.value;
      shown.placed?.();
      update();
    });
    const element = make("section", "card", heading.element, shown.element);
    return { element, update, placed: () => shown.placed?.() };
  },
};
