// The 3D view: explode, section, hide a part, and the assembly steps one by one.
import { byId, element } from "./shared/dom.js";
import { carrying, posesAt } from "./shared/motion.js";
import { ADDED, JOINED, approach } from "./shared/pictures.js";

const SLIDE = 900; // ms that a step's parts take to reach their places
const REFIT_AFTER = 0.15; // the share by which the mechanism's size may change before the view is framed again
const LEAN_RATE = 2.5; // a long assembly lies flat once it is exploded by one over this

export class SolidView {
  #angle = 0;
  #hiddenInWhole = new Set();
  #hiddenInStep = new Set();
  #step = 0;
  #slide = { rise: 0, frame: 0 };
  #fitted = null;
  bodies = null;

  /** `onMode` hears when the steps are entered or left. */
  constructor(onMode) {
    const on = (id, type, action) => byId(id).addEventListener(type, action);
    on("explode", "input", () => this.#refit());
    on("fit-solid", "click", () => this.#refit());
    on("cut", "input", () => this.draw());
    on("section", "change", () => {
      byId("cut").hidden = !byId("section").checked;
      this.draw();
    });
    on("show-steps", "change", () => {
      this.#goTo(this.#step);
      onMode();
    });
    on("step-back", "click", () => this.#goTo(this.#step - 1));
    on("step-on", "click", () => this.#goTo(this.#step + 1));
    on("show-all", "click", () => {
      this.#hidden.clear();
      this.#list();
      this.draw();
    });
  }

  get stepping() {
    return byId("show-steps").checked && this.bodies?.steps.length > 0;
  }

  /** Each step starts with all its parts shown, whatever is hidden in the whole assembly. */
  get #hidden() {
    return this.stepping ? this.#hiddenInStep : this.#hiddenInWhole;
  }

  /** Shows `note` in place of any parts. */
  clear(note) {
    this.bodies = null;
    this.viewer?.show(null, 1);
    this.#note(note);
    this.#goTo(this.#step);
  }

  /** three.js loads when the view is first opened. `name` changes when the view should refit. */
  async show(bodies, name) {
    const { Model, Viewer } = await import("./viewer.js");
    try {
      this.viewer ??= new Viewer(byId("canvas"), () => this.#refit());
    } catch {
      return this.#note("The 3D view needs WebGL, which this browser does not offer.");
    }
    this.bodies = bodies;
    this.#note(bodies ? "" : "This design has paths, but no parts.");
    this.viewer.show(bodies && new Model(bodies), bodies?.size ?? 1);
    byId("steps-tool").hidden = !bodies?.steps.length;
    const { name: before, size } = this.#fitted ?? {};
    if (name !== before) {
      this.#hiddenInWhole.clear();
      this.#step = 0;
    }
    this.#list();
    if (this.stepping || name !== before || !(Math.abs(bodies?.size / size - 1) < REFIT_AFTER)) {
      this.#fitted = { name, size: bodies?.size };
      this.#goTo(this.#step);
    } else this.draw();
  }

  #note(content) {
    byId("solid-note").replaceChildren(content);
    byId("solid-note").hidden = !content;
  }

  #list() {
    const rows = (this.bodies?.parts ?? []).map(({ name, colour }, k) => {
      const onchange = (event) => {
        this.#hidden[event.target.checked ? "delete" : "add"](name);
        this.draw();
      };
      const swatch = element("i");
      swatch.style.background = colour;
      const count = this.bodies.leaves.filter(({ part }) => part === k).length;
      return element("label", {},
        element("input", { type: "checkbox", checked: !this.#hidden.has(name), "aria-label": name, onchange }),
        swatch, element("span", {}, name), count > 1 && element("small", {}, `× ${count}`));
    });
    byId("shown").replaceChildren(...rows);
  }

  #goTo(number) {
    cancelAnimationFrame(this.#slide.frame);
    this.#hiddenInStep.clear();
    this.#list();
    byId("stepper").hidden = !this.stepping;
    byId("explode").disabled = this.stepping;
    if (!this.stepping) {
      this.viewer?.lookFrom(1);
      return this.#refit();
    }
    const { steps } = this.bodies;
    this.#step = Math.max(0, Math.min(steps.length - 1, number));
    const step = steps[this.#step], start = approach(this.bodies, step);
    byId("step-number").textContent = `Step ${this.#step + 1} of ${steps.length}`;
    byId("step-text").textContent = step.text;
    byId("step-parts").replaceChildren(...step.parts.map(({ name, quantity, size }) =>
      element("li", {}, element("b", {}, `${quantity} × ${name}`), size && ` ${size}`)));
    byId("step-back").setAttribute("aria-disabled", this.#step === 0);
    byId("step-on").setAttribute("aria-disabled", this.#step === steps.length - 1);
    this.#slide.rise = start;
    this.viewer.lookFrom(-step.direction);
    this.#refit();
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
    const begun = performance.now() + SLIDE / 2;
    const tick = (now) => {
      const share = Math.max(0, Math.min(1, (now - begun) / SLIDE));
      this.#slide.rise = (start * (1 + Math.cos(Math.PI * share))) / 2;
      this.draw();
      if (share < 1) this.#slide.frame = requestAnimationFrame(tick);
    };
    this.#slide.frame = requestAnimationFrame(tick);
  }

  #refit() {
    this.#arrange();
    this.viewer?.fit();
  }

  draw(angle = this.#angle) {
    this.#angle = angle;
    if (!byId("solid").hidden) this.#arrange();
  }

  #arrange() {
    if (!this.bodies) return;
    const { motion, parts, leaves, steps, size } = this.bodies;
    const step = this.stepping && steps[this.#step];
    const poses = posesAt(motion, step ? 0 : this.#angle);
    const explode = Number(byId("explode").value);
    // A long row of parts fits a wide screen better when it lies down.
    const long = leaves.some(({ apart }) => Math.abs(apart) > size);
    const lean = long && !step ? (Math.min(1, LEAN_RATE * explode) * Math.PI) / 2 : 0;
    this.viewer.model.arrange(leaves.map((leaf, k) => {
      const { name, colour } = parts[leaf.part], pose = carrying(poses.get(leaf.member), leaf.place);
      if (this.#hidden.has(name)) return null;
      if (!step) return { pose, colour, rise: explode * leaf.apart };
      if (step.leaves.includes(k)) return { pose, colour: ADDED, rise: this.#slide.rise };
      return step.onto.includes(k) ? { pose, colour: JOINED, rise: 0 } : null;
    }), lean);
    // A hair off the axis, where many edges lie in the plane.
    this.viewer.model.section.cut(byId("section").checked ? (byId("cut").value / 2 + 1e-4) * size : null);
    this.viewer.redraw();
  }
}
