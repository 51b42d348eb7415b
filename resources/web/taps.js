/** Milliseconds that a person needs to notice that something has moved. */
const reaction = 600;
/** Pixels that a finger may slide and still be tapping. */
const slide = 12;

/** Tells deliberate taps from scrolls, long presses, near misses and taps on what has just moved. */
export class Taps {
  /** @type {Set<number>} */
  #fingers = new Set();
  #press = { x: 0, y: 0, time: -Infinity, isSpoilt: false };
  #calmAt = 0;

  /** @param {() => void} lifted Runs once the last finger has gone. */
  constructor(lifted) {
    const early = { capture: true, passive: true };
    addEventListener("pointerdown", (event) => this.#down(event), early);
    addEventListener("pointermove", (event) => this.#move(event), early);
    // A touch that stops momentum scrolling is not a tap.
    addEventListener("scroll", () => this.disturb(200), early);
    addEventListener("resize", () => this.disturb());
    // A scroll cancels the pointer while the finger is still down, so track touches separately.
    addEventListener("touchstart", () => this.#fingers.add(-1), early);
    /** @param {number} finger */
    const lift = (finger) => {
      this.#fingers.delete(finger);
      setTimeout(lifted);
    };
    for (const type of /** @type {const} */ (["pointerup", "pointercancel"]))
      addEventListener(type, (event) => lift(event.pointerId), early);
    for (const type of /** @type {const} */ (["touchend", "touchcancel"]))
      addEventListener(type, (event) => event.touches.length > 0 || lift(-1), early);
    // A hidden page may never receive the event for a lifted finger.
    document.addEventListener("visibilitychange", () => this.#fingers.clear());
    addEventListener(
      "keydown",
      (event) => event.repeat && event.key === "Enter" && event.preventDefault(),
    );
  }

  get isTouched() {
    return this.#fingers.size > 0;
  }

  /** Cancels the press under way, and any that begins within `span` milliseconds. */
  disturb(span = reaction) {
    this.#press.isSpoilt = true;
    this.#calmAt = Math.max(this.#calmAt, performance.now() + span);
  }

  /** @param {MouseEvent} click */
  isMeant(click) {
    const now = performance.now();
    // A busy phone may deliver a click long after the tap.
    if (now - click.timeStamp > 1000) return false;
    // The keyboard and screen readers click without a press.
    if (click.detail === 0) return now >= this.#calmAt;
    // A browser gives a near miss to the nearest button, which may be another load's.
    const { x, y } = this.#press;
    const box = /** @type {Element} */ (click.currentTarget).getBoundingClientRect();
    if (x < box.left || x > box.right || y < box.top || y > box.bottom) return false;
    return !this.#press.isSpoilt && now - this.#press.time < 2000;
  }

  /** @param {PointerEvent} event */
  #down(event) {
    if (event.isPrimary) this.#fingers.clear();
    this.#fingers.add(event.pointerId);
    this.#press = {
      x: event.clientX,
      y: event.clientY,
      time: event.timeStamp,
      isSpoilt: !event.isPrimary || event.timeStamp < this.#calmAt,
    };
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const way = Math.hypot(event.clientX - this.#press.x, event.clientY - this.#press.y);
    if (this.#fingers.has(event.pointerId) && way > slide) this.#press.isSpoilt = true;
  }
}
