// Moves the picture of unrolled.py: the balls on their cylinder laid flat.
import { dotted } from "./dom.js";
import { TURN, outOf, wrapped } from "./motion.js";

const DOTS_PER_RADIUS = 3.5; // a ball's radius over the width of a contact's dot

/** Reads a table of even steps at `place`, from 0 to 1. Beside a gap in it there is nothing. */
function lookUp(table, place) {
  const at = place * (table.length - 1), k = Math.min(Math.floor(at), table.length - 2);
  const [from, to] = table.slice(k, k + 2);
  return from[0] === null || to[0] === null ? null : from.map((value, axis) => value + (to[axis] - value) * (at - k));
}

export class Strip {
  constructor(svg) {
    this.radius = Number(svg.dataset.radius);
    this.ball = Number(svg.dataset.ballRadius);
    this.touches = JSON.parse(svg.dataset.touches);
    this.grooves = svg.querySelectorAll("[data-groove]");
    this.balls = [...svg.querySelectorAll("[data-ball]")];
    this.leaves = new Set(this.balls.map((ball) => ball.dataset.leaf));
    this.dots = svg.querySelector(".contacts");
    this.dots.style.strokeWidth = this.ball / DOTS_PER_RADIUS;
    this.arrows = svg.querySelector(".forces");
  }

  #along(angle) {
    return wrapped(angle, TURN) * this.radius;
  }

  /** Returns a point and a vector of the fixed frame as the strip shows them. */
  flattened([x, y, z, vx, vy, vz]) {
    return [this.#along(Math.atan2(y, x)), z, (x * vy - y * vx) / Math.hypot(x, y), vz];
  }

  draw(poses) {
    for (const groove of this.grooves) {
      groove.setAttribute("transform", `translate(${this.#along(poses.get(groove.dataset.groove)[2])})`);
    }
    const spots = [];
    for (const ball of this.balls) {
      const pose = poses.get(ball.dataset.ball), place = ball.dataset.place.split(" ").map(Number);
      const [x, y] = outOf(pose, place[0], place[1]), angle = Math.atan2(y, x), z = pose[3] + place[2];
      ball.setAttribute("transform", `translate(${this.#along(angle)} ${z})`);
      for (const { member, period, ways } of this.touches) {
        const phase = wrapped(angle - poses.get(member)[2], period) / period;
        for (const way of ways.map((table) => lookUp(table, phase)).filter(Boolean)) {
          spots.push([this.#along(angle + (this.ball * way[0]) / this.radius), z + this.ball * way[1]]);
        }
      }
    }
    this.dots.setAttribute("d", dotted(spots));
  }
}
