/** @import {Device, Page, Panel, State, View} from "./types.js" */
import {
  countdown,
  deviceOf,
  make,
  makeHeading,
  makeLabel,
  operate,
  showAvailable,
  write,
} from "./controls.js";
import { wireAsking } from "./question.js";

/** @param {State} state */
const cardsOf = (state) => state.devices.filter((each) => each.relays);

/**
 * What the card reported of the relay, in words.
 * @param {Device | undefined} card
 * @param {string} relay
 * @param {Panel} panel
 */
function reportText(card, relay, panel) {
  const value = card?.relays?.[relay];
  if (!card || !value) return "unknown";
  if (value === "off") return "off";
  const ends = card.ends?.[relay];
  if (ends !== undefined) return `ON ${countdown(ends - panel.now())}`;
  return card.remaining?.[relay] === undefined ? "ON" : "ON, timed";
}

/**
 * How long the timer key would really switch the relay on, if that is known.
 * @param {Device | undefined} card
 * @param {string} relay
 */
function timerSeconds(card, relay) {
  const delay = card?.delays?.[relay];
  return delay ? Math.min(delay, card.limits?.[relay] ?? delay) : null;
}

/** @param {number} seconds */
const timeText = (seconds) =>
  Number.isInteger(seconds) ? countdown(seconds * 1000) : `${seconds} s`;

/**
 * What to ask if the timer key would end a running load's time sooner; otherwise empty.
 * @param {Device | undefined} card
 * @param {string} relay
 * @param {string} name
 * @param {Panel} panel
 */
function timerQuestion(card, relay, name, panel) {
  const time = timerSeconds(card, relay);
  const left = (card?.ends?.[relay] ?? Infinity) - panel.now();
  if (card?.relays?.[relay] !== "on" || left <= (time ?? 0) * 1000) return "";
  return `${name} is on. Switch it off after ${time ? timeText(time) : "its stored delay"}?`;
}

/**
 * The relay's interlock and limit.
 * @param {Device | undefined} card
 * @param {string} relay
 */
function rulesText(card, relay) {
  const others = card?.interlocks?.[relay];
  const limit = card?.limits?.[relay];
  const rules = [others && `not with ${others.join(", ")}`, limit && `max ${timeText(limit)}`];
  return rules.filter(Boolean).join(" · ");
}

/**
 * A relay has On and Off but no toggle, so that a tap on an outdated view cannot do the opposite.
 * @param {Panel} panel
 * @param {string} id
 * @param {string} relay
 * @param {string} label
 * @param {boolean} mayOperate
 * @returns {View}
 */
function makeRelay(panel, id, relay, label, mayOperate) {
  const name = label || `Relay ${relay}`;
  const rules = make("span", "rules");
  const report = make("span", "report");
  const note = make("span", "note");
  const tile = make(
    "div",
    "relay",
    make("span", "number", relay),
    makeLabel(name),
    make("p", "", report, note),
    rules,
  );
  tile.setAttribute("role", "group");
  tile.setAttribute("aria-label", name);
  // The timer is beside On, since a slip from Off must not switch on what was to go off.
  const actions = (mayOperate ? ["timer", "on", "off"] : []).map((to) => {
    const button = make("button", `action ${to}`, to === "on" ? "On" : to === "off" ? "Off" : "");
    const relays = [Number(relay)];
    const intent = () =>
      to === "timer"
        ? operate(panel, id, relay, "timer", { relays })
        : operate(panel, id, relay, "relay", { relays, to });
    tile.append(button);
    const question = () =>
      to === "timer" ? timerQuestion(deviceOf(panel, id), relay, name, panel) : "";
    return { to, button, intent, fate: wireAsking(panel, button, intent, "Start Timer", question) };
  });
  return {
    element: tile,
    update() {
      const card = deviceOf(panel, id);
      const value = card?.relays?.[relay];
      const fates = actions.map((each) => each.fate());
      let state = !value ? "unknown" : value === "on" ? "confirmed" : "idle";
      if (card && (fates.includes("failed") || card.failed[relay])) state = "failed";
      if (card && (fates.includes("pending") || card.pending[relay])) state = "pending";
      tile.dataset.state = state;
      tile.dataset.value = String(value ?? "");
      tile.toggleAttribute("data-locked", Boolean(card?.locked[relay]));
      write(report, reportText(card, relay, panel));
      write(rules, rulesText(card, relay));
      write(
        note,
        state === "pending"
          ? "switching…"
          : state === "failed"
            ? "failed"
            : card?.locked[relay]
              ? "locked"
              : "",
      );
      for (const { to, button, intent } of actions) {
        showAvailable(button, intent());
        if (to !== "timer") continue;
        const time = timerSeconds(card, relay);
        write(button, time ? timeText(time) : "");
        button.setAttribute(
          "aria-label",
          time ? `On for ${time} seconds` : "On for the stored delay",
        );
      }
    },
  };
}

/** @type {Page} */
export const relaysPage = {
  title: "Relays",
  layout: (state) => cardsOf(state).map(({ id, name, labels }) => [id, name, labels]),
  build(state, panel) {
    const cards = cardsOf(state).map(({ id, name, labels }) => {
      const heading = makeHeading(make("h2", "", name));
      const relays = Object.entries(labels.relays ?? {}).map(([relay, label]) =>
        makeRelay(panel, id, relay, label, state.may === "operate"),
      );
      return {
        element: make(
          "section",
          "card",
          heading.element,
          make("div", "relays", ...relays.map((each) => each.element)),
        ),
        update() {
          heading.update(deviceOf(panel, id));
          relays.forEach((each) => each.update());
        },
      };
    });
    return {
      element: make("div", "", ...cards.map((each) => each.element)),
      update: () => cards.forEach((each) => each.update()),
    };
  },
};
