// Zoom and pan of the flat picture, and the ruler that gives its scale.

const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const MOST_ZOOM = 60;
const KEY_PAN = 40, KEY_ZOOM = 1.25; // pixels, and the factor, for one press of a key
const WHEEL_NOTCH = 120; // the largest deltaY that counts: one notch of a usual wheel
const WHEEL_ZOOM = 500; // the deltaY that zooms by a factor of e
const LONGEST_RULER = 100; // pixels

export class Zoom {
  #scale = 1;
  #shift = [0, 0]; // of the middle, as a share of the whole

  /** The mm that a pixel covers. */
  pixel = 1;

  constructor(box, ruler, onZoom) {
    Object.assign(this, { ruler, onZoom });
    box.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.#zoom(Math.exp(-Math.max(-WHEEL_NOTCH, Math.min(WHEEL_NOTCH, event.deltaY)) / WHEEL_ZOOM), event);
    }, { passive: false });
    box.addEventListener("pointerdown", (event) => box.setPointerCapture(event.pointerId));
    box.addEventListener("pointermove", (event) => {
      if (box.hasPointerCapture(event.pointerId)) this.#pan(event.movementX, event.movementY);
    });
    box.addEventListener("dblclick", () => this.fit());
    box.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (event.key in ARROWS) this.#pan(...ARROWS[event.key].map((sense) => KEY_PAN * sense));
      else if (event.key === "0") this.fit();
      else if ("+=-".includes(event.key)) this.#zoom(event.key === "-" ? 1 / KEY_ZOOM : KEY_ZOOM);
      else return;
      event.preventDefault();
    });
    new ResizeObserver(() => this.#apply()).observe(box);
  }

  /** Takes over a new picture, or none, and keeps the view. */
  attach(svg) {
    this.svg = svg;
    this.whole = svg?.getAttribute("viewBox").split(" ").map(Number);
    this.#apply();
  }

  fit() {
    [this.#scale, this.#shift] = [1, [0, 0]];
    this.#apply();
  }

  get #pixelsPerMm() {
    const { width, height } = this.svg.getBoundingClientRect();
    return this.#scale * Math.min(width / this.whole[2], height / this.whole[3]);
  }

  #pan(...pixels) {
    if (!this.svg) return;
    const limit = (1 - 1 / this.#scale) / 2;
    this.#shift = this.#shift.map((share, axis) =>
      Math.max(-limit, Math.min(limit, share - pixels[axis] / this.#pixelsPerMm / this.whole[axis + 2])));
    this.#apply();
  }

  #zoom(factor, pointer) {
    if (!this.svg) return;
    const { left, top, width, height } = this.svg.getBoundingClientRect();
    const from = pointer ? [pointer.clientX - left - width / 2, pointer.clientY - top - height / 2] : [0, 0];
    const before = this.#scale;
    this.#scale = Math.max(1, Math.min(MOST_ZOOM, before * factor));
    this.#pan(...from.map((pixels) => pixels * (1 - this.#scale / before)));
  }

  #apply() {
    const perMm = this.svg && this.#pixelsPerMm; // read once: each reading lays the page out
    this.ruler.hidden = !perMm;
    if (this.ruler.hidden) return;
    const sizes = this.whole.slice(2).map((size) => size / this.#scale);
    const corner = sizes.map((size, axis) =>
      this.whole[axis] + this.whole[axis + 2] * (0.5 + this.#shift[axis]) - size / 2);
    this.svg.setAttribute("viewBox", [...corner, ...sizes].join(" "));
    const most = LONGEST_RULER / perMm, power = 10 ** Math.floor(Math.log10(most));
    const length = [5, 2, 1].map((k) => k * power).find((candidate) => candidate <= most);
    this.ruler.textContent = `${Number(length.toPrecision(1))} mm`;
    this.ruler.style.width = `${length * perMm}px`;
    this.pixel = 1 / perMm;
    this.onZoom();
  }
}
