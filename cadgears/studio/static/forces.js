// The forces, each [leaf, x, y, z, fx, fy, fz]. One frame comes with the picture; the rest a turn at a time.
import { Latest } from "./latest.js";
import { TURN } from "./shared/motion.js";

const REST = 200; // ms for which a design must stand before whole turns are asked for
const NEAR = 0.2; // radians from its own angle within which a single frame will do
const PARTNER_REACH = 1 / 25; // of the picture's width; a force that is further off in the next frame is another
const HEAD_LENGTH = 4.5, HEAD_HALF_WIDTH = 0.42; // in an arrow's widths, and in its head's lengths

const largest = (forces) => forces.reduce((most, force) => Math.max(most, Math.hypot(...force.slice(4))), 0);

/** Moves each force toward its nearest successor. One without a partner fades out, or in. */
function between(before, after, share, reach) {
  const left = new Set(after);
  const faded = (force) => [...force.slice(0, 4), 0, 0, 0];
  const mixed = (from, to) => from.map((value, k) => (k ? value + (to[k] - value) * share : value));
  const moved = before.map((force) => {
    const distance = (other) => Math.hypot(...[1, 2, 3].map((k) => other[k] - force[k]));
    const near = [...left].filter((other) => other[0] === force[0] && distance(other) < reach);
    const next = near.sort((a, b) => distance(a) - distance(b))[0] ?? faded(force);
    left.delete(next);
    return mixed(force, next);
  });
  return [...moved, ...[...left].map((force) => mixed(faded(force), force))];
}

/** Returns the outline of an arrow whose point is where the force acts. */
function arrow([x, y, fx, fy], perNewton, width) {
  const size = Math.hypot(fx, fy), length = size * perNewton;
  if (length < width) return "";
  const head = Math.min(length, HEAD_LENGTH * width), barb = HEAD_HALF_WIDTH * head, shaft = Math.min(width / 2, barb / 2);
  const corners = [[0, 0], [head, barb], [head, shaft], [length, shaft], [length, -shaft], [head, -shaft], [head, -barb]];
  const placed = corners.map(([back, side]) =>
    [x - (back * fx + side * fy) / size, y - (back * fy - side * fx) / size]);
  return `M${placed.flat().join(" ")}Z`;
}

export class Forces {
  #turns = new Map();
  #design = null;
  #first = null;
  #asking = false;
  #resting = 0;
  /** The largest force seen, in N. */
  peak = 0;

  constructor(onChange, onFailure) {
    this.onChange = onChange;
    this.latest = new Latest("forces", {
      interim: true,
      onFailure: (error) => {
        this.#asking = false;
        onFailure(error);
      },
      onAnswer: (frames, { turn, ...design }) => {
        if (JSON.stringify(design) !== JSON.stringify(this.#design)) return;
        this.#turns.set(turn, frames);
        this.peak = Math.max(this.peak, largest(frames.flat()));
        onChange();
      },
    });
  }

  /** Starts afresh from the `first` frame. `design` is null if it has no forces. */
  reset(design, first) {
    [this.#design, this.#first, this.#asking] = [design, first, false];
    this.peak = design ? largest(first.frame) : 0;
    this.#turns.clear();
    this.latest.forget();
    clearTimeout(this.#resting);
    this.#resting = setTimeout(() => {
      this.#asking = true;
      this.onChange();
    }, REST);
  }

  /** Returns the forces at an input angle, for a picture `size` mm wide; null if they are not known. */
  at(angle, cycle, size) {
    if (!this.#design) return null;
    const turn = Math.floor(angle / TURN), next = (turn + 1) % Math.ceil(cycle / TURN - 1e-6);
    for (const kept of this.#turns.keys()) if (kept !== turn && kept !== next) this.#turns.delete(kept);
    const missing = [turn, next].find((one) => !this.#turns.has(one));
    const moved = angle !== this.#first.angle;
    if (this.#asking && moved && missing !== undefined) this.latest.want({ ...this.#design, turn: missing });

    const frames = this.#turns.get(turn);
    if (!frames) return Math.abs(angle - this.#first.angle) < NEAR ? this.#first.frame : null;
    const place = (angle / TURN - turn) * (frames.length - 1), k = Math.floor(place);
    return between(frames[k], frames[k + 1], place - k, PARTNER_REACH * size);
  }

  /** Returns the path data of plane forces, each [x, y, fx, fy]. The peak is `longest` mm long. */
  arrows(forces, longest, width) {
    return forces.map((force) => arrow(force, longest / this.peak, width)).join("");
  }
}
