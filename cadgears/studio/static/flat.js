// The Motion view: the mechanism turning in the plane, with its contacts and forces.
import { Forces } from "./forces.js";
import { notify } from "./notice.js";
import { byId, element } from "./shared/dom.js";
import { Plan } from "./shared/plan.js";
import { Zoom } from "./zoom.js";

const LONGEST = 90, WIDTH = 2.5; // of the arrows, in pixels
const STRIP_LONGEST = 3, STRIP_WIDTH = 1 / 8; // of those on the unrolled track, in sizes of the ball

/** Keeps the choice of level while the options come and go. */
function offer(menu, names) {
  const chosen = menu.value;
  if ([...menu.options].map(({ value }) => value).join() === names.join()) return;
  menu.replaceChildren(...names.map((name) => element("option", {}, name)));
  if (names.includes(chosen)) menu.value = chosen;
}

export class FlatView {
  #angle = 0;
  plan = null;

  constructor() {
    this.box = byId("picture");
    this.zoom = new Zoom(this.box, byId("ruler"), () => this.draw());
    this.forces = new Forces(() => this.draw(), notify);
    byId("fit-plan").addEventListener("click", () => this.zoom.fit());
    for (const id of ["level", "show-contacts", "show-forces"]) {
      byId(id).addEventListener("change", () => this.#arrange());
    }
  }

  clear() {
    this.plan = null;
    this.box.replaceChildren();
    this.zoom.attach(null);
    this.zoom.fit();
    offer(byId("level"), []);
  }

  /** The markup is the server's, which escapes all that it puts there. */
  show({ svg, strip, data, forces }, design) {
    this.box.innerHTML = svg + strip;
    this.plan = null; // nothing is drawn until the new picture is whole
    this.zoom.attach(this.box.querySelector(".plan"));
    this.plan = new Plan(this.box, data);
    this.loaded = "duty.torque" in design.values;
    this.forces.reset(this.loaded && forces ? design : null, forces);
    offer(byId("level"), data.levels);
    byId("level-tool").hidden = data.levels.length < 2;
    byId("contacts-tool").hidden = !data.contacts.flat().length && !strip;
    byId("forces-tool").hidden = !forces;
    this.#arrange();
  }

  #arrange() {
    if (!this.plan) return;
    this.plan.showLevel(byId("level").selectedIndex);
    for (const dots of this.box.querySelectorAll(".contacts")) {
      dots.setAttribute("display", byId("show-contacts").checked ? "inline" : "none");
    }
    const cut = `[data-level="${byId("level").selectedIndex}"] > [data-member] > [data-leaf]`;
    this.leaves = new Set([...this.box.querySelectorAll(cut)].map((leaf) => leaf.dataset.leaf));
    this.draw();
  }

  draw(angle = this.#angle) {
    this.#angle = angle;
    if (!this.plan?.data.motion || byId("motion").hidden) return;
    this.plan.draw(angle);
    const { forces, plan: { data, strip } } = this, { pixel, whole: [, , size] } = this.zoom;
    const known = byId("show-forces").checked && forces.at(angle, data.motion.cycle, size), acting = known || [];
    const onBall = ([leaf]) => strip?.leaves.has(leaf);
    const inCut = acting.filter((force) => this.leaves.has(force[0]) && !onBall(force));
    const plane = inCut.map(([, x, y, , fx, fy]) => [x, y, fx, fy]);
    this.box.querySelector(".plan .forces").setAttribute("d", forces.arrows(plane, LONGEST * pixel, WIDTH * pixel));
    if (strip) {
      const flat = acting.filter(onBall).map((force) => strip.flattened(force.slice(1)));
      strip.arrows.setAttribute("d", forces.arrows(flat, STRIP_LONGEST * strip.ball, STRIP_WIDTH * strip.ball));
    }
    const peak = forces.peak && `longest: ${Number(forces.peak.toPrecision(3))} N`;
    const none = known && !inCut.length && (acting.length ? "none in this cut" : "none at this angle");
    const note = !this.loaded ? "need a torque" : none || peak || "";
    if (byId("force-note").textContent !== note) byId("force-note").textContent = note;
  }
}
