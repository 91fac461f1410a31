// Pictures of a part, of the exploded assembly, and of an assembly step.
import { carrying, posesAt } from "./motion.js";
import { sketch, viewpoint } from "./sketch.js";

export const ADDED = "#f79a2e";
export const JOINED = "#e4e9ef";

// Chosen by eye. Sizes are [width, height] in pixels, and angles are in radians.
const PART_SIZE = [160, 120], BED_SIZE = [400, 280], STEP_SIZE = [520, 440], EXPLODED_SIZE = [2000, 760];
const EXPLODED_VIEW = { tilt: 0.42, roll: 1.45 }; // with the axis almost level
const STEP_GAP = 1 / 6; // between a step's parts and the rest, over the mechanism's size
const BED_MARGIN = 0.12; // round a part on the bed, over its size

/** Returns each leaf at angle 0, with its lowest and highest z. */
function assembled({ motion, parts, leaves }) {
  const poses = posesAt(motion, 0);
  return leaves.map((leaf) => {
    const part = parts[leaf.part], pose = carrying(poses.get(leaf.member), leaf.place);
    let [bottom, top] = [Infinity, -Infinity];
    for (let k = 2; k < part.points.length; k += 3) {
      const z = pose[3] + pose[4] * part.points[k];
      [bottom, top] = [Math.min(bottom, z), Math.max(top, z)];
    }
    return { part, pose, colour: part.colour, bottom, top, apart: leaf.apart };
  });
}

const raised = (item, rise) => ({ ...item, pose: item.pose.with(3, item.pose[3] + rise) });

/** Returns how far along Z a step's leaves start from their places: just clear of the others. */
export function approach(bodies, { leaves, onto, direction }) {
  const items = assembled(bodies);
  const [added, joined] = [leaves, onto].map((numbers) => ({
    bottom: Math.min(...numbers.map((k) => items[k].bottom)),
    top: Math.max(...numbers.map((k) => items[k].top)),
  }));
  const clear = direction < 0 ? joined.top - added.bottom : added.top - joined.bottom;
  return -direction * (Math.max(clear, 0) + STEP_GAP * bodies.size);
}

function labelled(canvas, text) {
  canvas.setAttribute("role", "img");
  canvas.setAttribute("aria-label", text);
  return canvas;
}

/** Puts a picture in each cell of a bill of materials. */
export function pictureParts(root, bodies) {
  for (const cell of root.querySelectorAll("[data-picture]")) {
    const part = bodies.parts.find(({ name }) => name === cell.dataset.picture);
    const item = { part, pose: [0, 0, 0, 0, 1], colour: part?.colour };
    if (part) cell.replaceChildren(labelled(sketch([item], viewpoint({}), ...PART_SIZE), part.name));
  }
}

/** Returns a picture of a part on a printer's bed, lying as its STL does. */
export function bedPicture(part) {
  const { axes } = part.bed, low = [Infinity, Infinity, Infinity], high = low.map((far) => -far);
  const points = part.points.map((_, k) => {
    const axis = k % 3, value = axes[axis].reduce((sum, share, own) => sum + share * part.points[k - axis + own], 0);
    [low[axis], high[axis]] = [Math.min(low[axis], value), Math.max(high[axis], value)];
    return value;
  });
  const margin = BED_MARGIN * Math.max(...high.map((value, axis) => value - low[axis]));
  const [[left, front], [right, back]] = [low.map((value) => value - margin), high.map((value) => value + margin)];
  const corners = [[left, front], [right, front], [right, back], [left, back]].flatMap((corner) => [...corner, low[2]]);
  const bed = { points: corners, faces: [0, 1, 2, 0, 2, 3] }, pose = [0, 0, 0, 0, 1];
  const items = [{ part: bed, pose, colour: JOINED }, { part: { ...part, points }, pose, colour: part.colour }];
  return labelled(sketch(items, viewpoint({}), ...BED_SIZE), `${part.name} on the printer's bed`);
}

export function explodedPicture(bodies) {
  const items = assembled(bodies).map((item) => raised(item, item.apart));
  const view = viewpoint(EXPLODED_VIEW);
  return labelled(sketch(items, view, ...EXPLODED_SIZE), "The parts, drawn apart along the axis");
}

export function stepPicture(bodies, step) {
  const items = assembled(bodies), rise = approach(bodies, step);
  const added = step.leaves.map((k) => ({ ...raised(items[k], rise), colour: ADDED }));
  const joined = step.onto.map((k) => ({ ...items[k], colour: JOINED }));
  const copies = added.every(({ part }) => part === added[0].part) ? added : added.slice(0, 1);
  const guides = copies.map(({ pose: [x, y], bottom, top }) =>
    [rise, 0].map((z) => [x, y, z + (rise > 0 ? bottom : top)]));
  const view = viewpoint({ over: step.direction > 0 });
  return labelled(sketch([...joined, ...added], view, ...STEP_SIZE, guides), step.text);
}
