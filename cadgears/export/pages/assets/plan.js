// Turns the pictures of plan.py.
import { meshing, touching } from "./contacts.js";
import { dotted } from "./dom.js";
import { TURN, outOf, posesAt } from "./motion.js";
import { Strip } from "./strip.js";

export class Plan {
  constructor(root, data) {
    this.root = root;
    this.data = data;
    this.dots = root.querySelector(".contacts");
    const strip = root.querySelector(".unrolled");
    this.strip = strip && new Strip(strip);
    this.showLevel(0);
  }

  showLevel(level) {
    for (const group of this.root.querySelectorAll("[data-level]")) {
      group.setAttribute("display", Number(group.dataset.level) === level ? "inline" : "none");
    }
    this.members = this.root.querySelectorAll(`[data-level="${level}"] [data-member]`);
    const outline = ({ shape }) => this.root.querySelector(`#shape-${shape}`).getAttribute("d");
    this.contacts = (this.data.contacts[level] ?? []).map((contact) =>
      (contact.other ? meshing : touching)(contact, outline, this.data.tolerance));
  }

  draw(input) {
    if (!this.data.motion) return;
    const poses = posesAt(this.data.motion, input);
    for (const group of this.members) {
      const [x, y, angle] = poses.get(group.dataset.member);
      group.setAttribute("transform", `translate(${x} ${y}) rotate(${(angle * 360) / TURN})`);
    }
    const points = this.contacts.flatMap((find) => find(poses));
    this.dots.setAttribute("d", dotted(points));
    const { pens } = this.data;
    const tips = pens.map(([member, x, y]) => outOf(poses.get(member), x, y));
    this.root.querySelector(".pens").setAttribute("d", dotted(tips));
    // The crank and the arm lie outside the cut, if there are such parts: lines stand for them.
    const arms = pens.map(([member], k) => `M0 0L${poses.get(member).slice(0, 2)} ${tips[k]}`);
    this.root.querySelector(".arms").setAttribute("d", arms.join(""));
    this.strip?.draw(poses);
  }
}
