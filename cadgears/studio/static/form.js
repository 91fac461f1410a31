// The form of whichever family is chosen.
import { ask } from "./api.js";
import { FieldSet } from "./fieldset.js";
import { notify } from "./notice.js";
import { byId, element } from "./shared/dom.js";

export class Form {
  #family = null;
  #kind = null;
  #presets = {};
  #idle = [];

  constructor(store, families) {
    this.store = store;
    const menu = byId("family");
    menu.append(...Object.entries(families).map(([value, { title }]) => element("option", { value }, title)));
    menu.addEventListener("change", () => {
      const family = menu.value;
      store.replace(store.leftIn(family) ?? { name: family, family, values: families[family].example });
    });
    store.subscribe(({ family, values }) => {
      if (family !== this.#family) this.#build(families[(menu.value = this.#family = family)]);
      this.set.show(values);
      this.#hide();
    });
    byId("form").addEventListener("focusout", () => setTimeout(() => this.#hide()));
  }

  /** The keys that do not apply to the design as it stands. */
  set idle(keys) {
    this.#idle = keys;
    this.#withoutJumping(() => this.#hide());
  }

  /** A key that does not apply shows only while it has a value, with its warning, or the focus. */
  #hide() {
    const { values } = this.store.state;
    const ofOtherPresets = this.#presetKeys.filter((key) => !(key in this.#preset));
    const idle = new Set([...this.#idle.filter((key) => !(key in this.#preset)), ...ofOtherPresets]);
    for (const [key, { root }] of this.set.fields) {
      root.hidden = idle.has(key) && !(key in values) && !root.contains(document.activeElement);
    }
    for (const section of byId("form").querySelectorAll("details")) {
      section.hidden = !section.querySelector(".field:not([hidden])");
    }
  }

  /** The keys that the chosen preset reads, with its defaults. */
  get #preset() {
    return this.#presets[this.set.fields.get(this.#kind)?.input.value] ?? {};
  }

  get #presetKeys() {
    return Object.values(this.#presets).flatMap(Object.keys);
  }

  /** Another preset starts from its own defaults. */
  #change(changes, gesture) {
    const dropped = this.#kind in changes ? this.#presetKeys.map((key) => [key, ""]) : [];
    this.store.set({ ...Object.fromEntries(dropped), ...changes }, gesture);
  }

  #build({ blurb, sections, kind, presets }) {
    [this.#kind, this.#presets, this.#idle] = [kind, presets, []];
    byId("blurb").textContent = blurb;
    byId("help").textContent = "Point at a field for its meaning and range. A grey value is worked out for you.";
    this.set = new FieldSet("field", byId("help"), (changes, gesture) => this.#change(changes, gesture));
    const blocks = sections.map(({ title, folded, converts, fields }) =>
      element("details", { open: !folded },
        element("summary", {}, title),
        converts ? this.#converter(fields) : fields.map((spec) => this.set.add(spec))));
    byId("form").replaceChildren(this.set.others, ...blocks);
    byId("form").scrollTop = 0;
  }

  /** Keys that stand in for others are not kept: they are turned into those. */
  #converter(specs) {
    const typed = {};
    const set = new FieldSet("other", byId("help"), (changes) => set.show(Object.assign(typed, changes)));
    const onsubmit = async (event) => {
      event.preventDefault();
      const { family, values } = this.store.design;
      try {
        const changes = await ask("convert", { family, values: { ...values, ...typed } });
        set.place([]);
        if (family !== this.#family) return;
        this.store.set(changes);
        this.set.reveal(Object.keys(changes)[0]);
      } catch (error) {
        if (error.findings?.length) set.place(error.findings);
        else notify(error);
      }
    };
    return element("form", { onsubmit, oninput: () => set.place([]), "data-own-undo": true },
      specs.map((spec) => set.add(spec, { slider: false })),
      set.others,
      element("button", {}, "Convert to the main sizes"));
  }

  place(findings) {
    this.#withoutJumping(() => this.set.place(findings));
  }

  /** Findings and fields come and go without moving the field that is in use, or else the topmost. */
  #withoutJumping(change) {
    const form = byId("form");
    const { top } = form.getBoundingClientRect();
    const inView = [...form.querySelectorAll("[open] .field")].filter((field) => field.getBoundingClientRect().bottom > top);
    const held = inView.find((field) => field.matches(":active, :focus-within")) ?? (form.scrollTop ? inView[0] : null);
    const before = held?.getBoundingClientRect().top;
    change();
    if (held && !held.hidden) form.scrollTop += held.getBoundingClientRect().top - before;
  }

  suggest(chosen) {
    const preset = this.#preset;
    for (const [key, field] of this.set.fields) field.suggest(preset[key] || (chosen[key] ?? ""));
  }

  /** While the design is being checked, the findings shown are an earlier design's. */
  set pending(pending) {
    this.set.locked = pending;
    byId("form").classList.toggle("pending", pending);
  }
}
