// One parameter: its label, its box or menu, its slider, and room for its findings.
import { numberIn } from "./lengths.js";
import { element } from "./shared/dom.js";

const TYPING_PAUSE = 350; // ms after the last key, before what was typed is sent
const SIZE_AT_ZERO = { mm: 10, "°": 45 }, PLAIN_SIZE_AT_ZERO = 0.5; // scales the slider of a value that is 0
const FEWEST_BELOW = 4, FEWEST_ABOVE = 8; // whole numbers that a slider offers round its value
const FEWEST_STEPS = 30; // along a slider; its step is a power of ten

/** `low` and `high` are each null, or [limit, whether the limit itself is ruled out]. */
function rangeInWords({ low, high, unit }) {
  const [least, most] = [low, high].map((limit) => limit?.[0].toLocaleString("en", { maximumSignificantDigits: 9 }).replaceAll(",", "\u202f"));
  const from = low && `${low[1] ? "more than" : high ? "from" : "at least"} ${least}`;
  const to = high && `${high[1] ? "to less than" : "up to"} ${most}`;
  const words = [from, to, (from || to) && unit].filter(Boolean).join(" ");
  return words && `${words[0].toUpperCase()}${words.slice(1)}.`;
}

/** Returns a slider's step, min and max: a range round the value, since most limits are far too wide. */
function sliderRange({ kind, low, high, unit }, value) {
  const size = Math.abs(value) || (SIZE_AT_ZERO[unit] ?? PLAIN_SIZE_AT_ZERO);
  const whole = kind === "integer";
  let [min, max] = value > 0 ? [size / 4, 2 * size] : [-2 * size, 2 * size];
  if (whole) [min, max] = [Math.floor(Math.min(min, value - FEWEST_BELOW)), Math.ceil(Math.max(max, value + FEWEST_ABOVE))];
  [min, max] = [Math.max(min, low?.[0] ?? min), Math.min(max, high?.[0] ?? max)];
  const step = whole ? 1 : 10 ** Math.floor(Math.log10(Math.max(max - min, 1e-6) / FEWEST_STEPS));
  const onStep = (limit, round) => Number((round(limit / step) * step).toPrecision(12));
  return {
    step,
    min: onStep(min + (min === low?.[0] && low[1] ? step : -1e-6 * step), Math.ceil),
    max: onStep(max - (max === high?.[0] && high[1] ? step : -1e-6 * step), Math.floor),
  };
}

export class Field {
  #typing = 0;
  #sent = null;
  #gesture = {};
  #chosen = null;

  /** `onChange` gets the new text, and the gesture that it is part of. */
  constructor(spec, prefix, onChange, { slider = true } = {}) {
    this.spec = spec;
    this.onChange = onChange;
    const id = `${prefix}-${spec.key}`;
    const inches = spec.unit === "mm" ? "Inches work too: 3/8 in." : "";
    const range = spec.choices.length ? "" : rangeInWords(spec);
    this.help = [spec.help, range, inches].filter(Boolean).join(" ");
    const shared = { id, name: spec.key, "aria-describedby": `${id}-findings ${id}-help` };
    this.input = spec.choices.length ? this.#menu(shared) : this.#box(shared);
    const numeric = ["number", "integer"].includes(spec.kind) && !spec.choices.length;
    this.slider = slider && numeric ? this.#slider() : null;
    this.findings = element("div", { id: `${id}-findings`, class: "findings" });
    this.root = element("div", { class: "field", "data-key": spec.key },
      element("label", { for: id }, spec.label),
      spec.choices.length ? this.input : element("span", { class: "box" },
        this.input, spec.unit && element("span", { class: "unit", "aria-hidden": "true" }, spec.unit)),
      this.slider,
      this.findings,
      element("span", { id: `${id}-help`, hidden: true }, this.help));
    this.suggest("");
  }

  #menu(shared) {
    const { choices, required } = this.spec;
    this.blank = element("option", { value: "", hidden: required });
    const onchange = () => this.#send(this.input.value);
    return element("select", { ...shared, onchange },
      this.spec.default ? null : this.blank,
      choices.map((choice) => element("option", { value: choice }, choice.replaceAll("_", " "))));
  }

  #box(shared) {
    return element("input", {
      ...shared, type: "text", autocomplete: "off", spellcheck: "false",
      "aria-required": String(this.spec.required),
      oninput: () => {
        clearTimeout(this.#typing);
        this.#typing = setTimeout(() => this.flush(), TYPING_PAUSE);
      },
      onchange: () => {
        this.flush();
        this.#gesture = {};
      },
      onkeydown: (event) => {
        const sense = { ArrowUp: 1, ArrowDown: -1 }[event.key];
        if (!sense || !this.slider) return;
        event.preventDefault();
        this.#nudge(sense * (event.shiftKey ? 10 : 1));
      },
    });
  }

  #slider() {
    return element("input", {
      // The arrow keys work in the box, so the slider needs no stop of its own.
      type: "range", tabindex: -1, "aria-label": `${this.spec.label}, slider`,
      oninput: () => this.#send((this.input.value = this.slider.value)),
      onpointerup: () => (this.#gesture = {}),
      onchange: () => {
        if ([this.slider.min, this.slider.max].includes(this.slider.value)) this.#centre();
      },
    });
  }

  get #number() {
    return numberIn(this.input.value.trim() || this.#chosen || this.spec.default, this.spec.units);
  }

  #nudge(steps) {
    const { low, high } = this.spec;
    this.#centre(); // the step suits what has just been typed
    const stepped = Number((this.#number + steps * this.slider.step).toPrecision(12));
    const value = Math.min(Math.max(stepped, low?.[0] ?? stepped), high?.[0] ?? stepped);
    const ruledOut = [low, high].some((limit) => limit?.[1] && value === limit[0]);
    if (!Number.isFinite(value) || ruledOut) return;
    this.input.value = value;
    this.flush();
  }

  #send(text) {
    this.onChange((this.#sent = text), this.blank ? null : this.#gesture);
  }

  #centre() {
    if (!this.slider) return;
    const value = this.#number;
    if (Number.isFinite(value)) Object.assign(this.slider, sliderRange(this.spec, value), { value });
    if (Number.isFinite(value) || !this.input.value) this.slider.hidden = !Number.isFinite(value);
    this.slider.classList.toggle("idle", !this.input.value);
  }

  /** Sends what has been typed, without waiting for a pause. */
  flush() {
    clearTimeout(this.#typing);
    this.#typing = 0;
    this.#send(this.input.value);
    this.#centre();
  }

  /** Shows a value that may have come from elsewhere. */
  show(text) {
    if (text === this.#sent) return this.slider?.classList.toggle("idle", !text);
    clearTimeout(this.#typing);
    this.#sent = text;
    if (this.blank) {
      const word = text.trim().toLowerCase() || this.spec.default;
      const known = [...this.input.options].some((option) => option.value === word);
      if (!known) this.input.append(element("option", { value: word }, word));
      this.input.value = word;
    } else {
      this.input.value = text;
      this.#centre();
    }
  }

  /** Shows, in an empty field, the value that cadgears has worked out. */
  suggest(chosen) {
    if (chosen === this.#chosen) return;
    this.#chosen = chosen;
    const text = chosen || this.spec.default;
    if (this.blank) this.blank.textContent = text ? `(${text})` : "(left out)";
    else this.input.placeholder = text || (this.spec.required ? "" : "–");
    if (!this.input.value) this.#centre();
  }
}
