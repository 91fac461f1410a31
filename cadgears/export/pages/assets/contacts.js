// Finds where parts touch, from the outlines that are drawn.
import { carrying, into, outOf } from "./motion.js";

const RUN = 16; // sides of an outline that are tested together

const loopsOf = (pathData) =>
  pathData.split("M").slice(1).map((loop) => loop.replace("Z", "").split(" ").map(Number));

const poseOf = ({ member, place }, poses) => carrying(poses.get(member), place);

/** Splits an outline into short runs of sides, each in a circle, so that most can be skipped. */
function runsOf(pathData) {
  const runs = [];
  for (const values of loopsOf(pathData)) {
    values.push(values[0], values[1]);
    for (let start = 0; start < values.length - 2; start += 2 * RUN) {
      const points = values.slice(start, start + 2 * RUN + 2);
      let radius = 0;
      for (let k = 2; k < points.length; k += 2) {
        radius = Math.max(radius, Math.hypot(points[k] - points[0], points[k + 1] - points[1]));
      }
      runs.push({ points, radius });
    }
  }
  return runs;
}

/** Returns the point of an outline that is nearest to (x, y), or null if none is within `limit`. */
function nearest(runs, x, y, limit) {
  let least = limit * limit, found = null;
  for (const { points, radius } of runs) {
    if ((points[0] - x) ** 2 + (points[1] - y) ** 2 > (radius + limit) ** 2) continue;
    for (let k = 0; k < points.length - 2; k += 2) {
      const dx = points[k + 2] - points[k], dy = points[k + 3] - points[k + 1];
      const along = ((x - points[k]) * dx + (y - points[k + 1]) * dy) / (dx * dx + dy * dy || 1);
      const share = Math.min(1, Math.max(0, along));
      const footX = points[k] + share * dx, footY = points[k + 1] + share * dy;
      const squared = (footX - x) ** 2 + (footY - y) ** 2;
      if (squared < least) [least, found] = [squared, [footX, footY]];
    }
  }
  return found;
}

/** Returns a function from the members' poses to the points at which round followers touch. */
export function touching(contact, outline, tolerance) {
  const runs = runsOf(outline(contact.track));
  const limit = contact.radius + contact.gap + 2 * tolerance;
  return (poses) => {
    const track = poseOf(contact.track, poses);
    return contact.spots.flatMap(([member, x, y]) => {
      const centre = into(track, ...outOf(poses.get(member), x, y));
      // A journal in its bore is as near on one side as on the other, and has no one point.
      const foot = nearest(runs, ...centre, limit);
      const across = foot && foot.map((value, axis) => 2 * centre[axis] - value);
      const snug = foot && nearest(runs, ...across, 2 * contact.gap + 2 * tolerance);
      return foot && !snug ? [outOf(track, ...foot)] : [];
    });
  };
}

/** The same for two profiles: each stretch of one that is near the other gives its nearest point. */
export function meshing(contact, outline, tolerance) {
  const runs = runsOf(outline(contact.track)), loops = loopsOf(outline(contact.other));
  const limit = contact.gap + 4 * tolerance;
  return (poses) => {
    const [track, other] = [contact.track, contact.other].map((one) => poseOf(one, poses));
    const found = [];
    for (const loop of loops) {
      let best = null;
      for (let k = 0; k < loop.length; k += 2) {
        const point = into(track, ...outOf(other, loop[k], loop[k + 1]));
        const foot = nearest(runs, ...point, limit);
        const gap = foot && Math.hypot(foot[0] - point[0], foot[1] - point[1]);
        if (!foot) best = null;
        else if (!best) found.push((best = { gap, foot }));
        else if (gap < best.gap) Object.assign(best, { gap, foot });
      }
    }
    return found.map(({ foot }) => outOf(track, ...foot));
  };
}
