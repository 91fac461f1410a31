// Play, pause, scrub and speed: the one source of the input's angle.
import { element } from "./dom.js";
import { TURN, wrapped } from "./motion.js";

const SPEEDS = [3, 10, 30, 120]; // rpm of the input
const FIRST_SPEED = 10;
const LONGEST_FRAME = 0.1; // seconds; after a longer pause the picture does not jump

export class Transport {
  #playing = false;
  #frame = 0;
  angle = 0;
  cycle = TURN;
  /** While this is set the angle stands, though it is playing. */
  held = false;

  /** `onAngle` hears every change. It starts by itself, unless the user has asked for less motion. */
  constructor(root, onAngle) {
    this.onAngle = onAngle;
    this.button = element("button", { class: "play", onclick: () => this.play(!this.#playing) });
    this.slider = element("input", {
      type: "range", min: 0, max: 359, value: 0, "aria-label": "Input angle",
      oninput: () => {
        this.play(false);
        this.seek((this.turn + this.slider.value / 360) * TURN);
      },
    });
    this.readout = element("span", { class: "readout" });
    const options = SPEEDS.map((rpm) =>
      element("option", { value: rpm, selected: rpm === FIRST_SPEED }, `${rpm} rpm`));
    this.speed = element("select", { "aria-label": "Speed of the input" }, options);
    root.append(this.button, this.slider, this.readout, this.speed);
    this.play(!matchMedia("(prefers-reduced-motion: reduce)").matches);
    this.#show();
  }

  get turn() {
    return Math.floor(this.angle / TURN + 1e-9);
  }

  play(playing) {
    this.#playing = playing;
    this.button.setAttribute("aria-label", playing ? "Pause" : "Play");
    cancelAnimationFrame(this.#frame);
    let before;
    const tick = (now) => {
      const seconds = Math.min(LONGEST_FRAME, (now - (before ?? now)) / 1000);
      before = now;
      this.#frame = requestAnimationFrame(tick);
      if (!this.held) this.seek(this.angle + (seconds * this.speed.value * TURN) / 60);
    };
    if (playing) this.#frame = requestAnimationFrame(tick);
  }

  seek(angle) {
    this.angle = wrapped(angle, this.cycle);
    this.#show();
    this.onAngle(this.angle);
  }

  #show() {
    const degrees = Math.floor((this.angle / TURN - this.turn) * 360 + 1e-6);
    const turns = Math.ceil(this.cycle / TURN - 1e-6);
    this.slider.value = degrees;
    this.readout.textContent = `${degrees}°${turns > 1 ? `, turn ${this.turn + 1} of ${turns}` : ""}`;
  }
}
