// Draws meshes as an outlined, shaded picture. It needs no graphics card, and so it always prints.
import { outOf } from "./motion.js";

// The look, chosen by eye.
const LIGHT = [-0.35, 0.62, 0.7]; // toward the lamp: right, up, toward the eye
const AMBIENT = 0.72, DIFFUSE = 0.33;
const INK = [28, 37, 48];
const INK_OPACITY = 0.62;
const CREASE = Math.cos(0.6); // faces that meet at a sharper angle get a line
const STEP_DEPTH = 2.5; // and so does a step of so many pixels
const FILLED = 0.92; // the share of the canvas that the parts fill
const GUIDE = [214, 96, 10, 255]; // the colour of a dashed line
const DASH = 9, DASH_PERIOD = 14; // pixels

/** Returns a function from the fixed frame to [right, up, toward the eye]. */
export function viewpoint({ turn = 0.5, tilt = 0.55, roll = 0, over = false }) {
  const [c, s, ct, st] = [Math.cos(turn), Math.sin(turn), Math.cos(tilt), Math.sin(tilt)];
  const [cr, sr, side] = [Math.cos(roll), Math.sin(roll), over ? -1 : 1];
  return (x, y, z) => {
    const right = x * c + side * y * s, away = side * y * c - x * s;
    const up = away * st + side * z * ct;
    return [right * cr + up * sr, up * cr - right * sr, side * z * st - away * ct];
  };
}

/** Returns the points of a part at its pose, as the view sees them. */
function projected({ part, pose }, view) {
  const seen = new Float32Array(part.points.length);
  const origin = view(pose[0], pose[1], pose[3]);
  const turned = [0, 0, pose[2], 0, pose[4]];
  const [a, b, c] = [view(...outOf(turned, 1, 0), 0), view(...outOf(turned, 0, 1), 0), view(0, 0, pose[4])];
  for (let k = 0, p = part.points; k < p.length; k += 3) {
    for (let axis = 0; axis < 3; axis++) {
      seen[k + axis] = origin[axis] + p[k] * a[axis] + p[k + 1] * b[axis] + p[k + 2] * c[axis];
    }
  }
  return seen;
}

/** Returns a function from the view to pixels, under which every point fits. */
function fitting(clouds, width, height) {
  const low = [Infinity, Infinity], high = [-Infinity, -Infinity];
  for (const cloud of clouds) {
    for (let k = 0; k < cloud.length; k++) {
      if (k % 3 === 2) continue;
      low[k % 3] = Math.min(low[k % 3], cloud[k]);
      high[k % 3] = Math.max(high[k % 3], cloud[k]);
    }
  }
  const scale = FILLED * Math.min(width / (high[0] - low[0]), height / (high[1] - low[1]));
  const left = width / 2 - (scale * (low[0] + high[0])) / 2;
  const top = height / 2 + (scale * (low[1] + high[1])) / 2;
  return (cloud) => {
    for (let k = 0; k < cloud.length; k += 3) {
      cloud[k] = left + scale * cloud[k];
      cloud[k + 1] = top - scale * cloud[k + 1];
      cloud[k + 2] *= scale;
    }
    return cloud;
  };
}

/** Keeps, for each pixel, the nearest face's depth, owner and normal. */
function fill({ width, height, depth, owner, normal }, p, faces, number) {
  for (let k = 0; k < faces.length; k += 3) {
    const a = 3 * faces[k], b = 3 * faces[k + 1], c = 3 * faces[k + 2];
    const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2];
    const area = uy * vx - ux * vy;
    if (area <= 0) continue;
    const nx = uz * vy - uy * vz, ny = uz * vx - ux * vz, size = Math.hypot(nx, ny, area);
    const left = Math.max(0, Math.ceil(Math.min(p[a], p[b], p[c])));
    const right = Math.min(width - 1, Math.max(p[a], p[b], p[c]));
    const bottom = Math.min(height - 1, Math.max(p[a + 1], p[b + 1], p[c + 1]));
    for (let y = Math.max(0, Math.ceil(Math.min(p[a + 1], p[b + 1], p[c + 1]))); y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const dx = x - p[a], dy = y - p[a + 1];
        const s = (dy * vx - dx * vy) / area, t = (dx * uy - dy * ux) / area;
        if (s < -1e-6 || t < -1e-6 || s + t > 1 + 1e-6) continue;
        const at = y * width + x, z = p[a + 2] + s * uz + t * vz;
        if (z <= depth[at]) continue;
        depth[at] = z;
        owner[at] = number;
        normal[3 * at] = nx / size;
        normal[3 * at + 1] = ny / size;
        normal[3 * at + 2] = area / size;
      }
    }
  }
}

/** Colours each pixel by its normal, and inks the outlines and creases. */
function shade({ width, depth, owner, normal: n }, colours, pixels) {
  const parted = (a, b) =>
    owner[a] !== owner[b] ||
    (owner[a] > 0 &&
      (n[3 * a] * n[3 * b] + n[3 * a + 1] * n[3 * b + 1] + n[3 * a + 2] * n[3 * b + 2] < CREASE ||
        Math.abs(depth[a] - depth[b]) * Math.min(n[3 * a + 2], n[3 * b + 2]) > STEP_DEPTH));
  // A line covers both sides of an edge, so that it stays whole when the picture is shrunk.
  const inked = new Float32Array(owner.length);
  for (let at = 0; at < owner.length - width; at++) {
    if (parted(at, at + 1)) inked[at] = inked[at + 1] = INK_OPACITY;
    if (parted(at, at + width)) inked[at] = inked[at + width] = INK_OPACITY;
    const ink = owner[at] ? inked[at] : 1;
    if (!owner[at] && !inked[at]) continue;
    const lit = n[3 * at] * LIGHT[0] + n[3 * at + 1] * LIGHT[1] + n[3 * at + 2] * LIGHT[2];
    const colour = colours[owner[at] - 1] ?? INK, light = (AMBIENT + DIFFUSE * lit) * (1 - ink);
    for (let k = 0; k < 3; k++) pixels[4 * at + k] = colour[k] * light + INK[k] * ink;
    pixels[4 * at + 3] = owner[at] ? 255 : 255 * inked[at];
  }
}

/** Dashes a line wherever no face hides it. */
function dash({ width, depth }, line, pixels) {
  const count = Math.ceil(Math.hypot(line[3] - line[0], line[4] - line[1]));
  for (let k = 0; k < count; k++) {
    const [x, y, z] = [0, 1, 2].map((axis) => line[axis] + ((line[axis + 3] - line[axis]) * k) / count);
    const at = Math.round(y) * width + Math.round(x);
    if (k % DASH_PERIOD < DASH && z > depth[at]) pixels.set([...GUIDE, ...GUIDE], 4 * at);
  }
}

/** Returns a canvas of `items`: {part, pose, colour}. Each of the `guides` is [from, to]. */
export function sketch(items, view, width, height, guides = []) {
  const clouds = items.map((item) => projected(item, view));
  const toPixels = fitting(clouds, width, height);
  const buffers = {
    width, height,
    depth: new Float32Array(width * height).fill(-Infinity),
    owner: new Uint16Array(width * height),
    normal: new Float32Array(3 * width * height),
  };
  items.forEach((item, k) => fill(buffers, toPixels(clouds[k]), item.part.faces, k + 1));
  const image = new ImageData(width, height);
  const channels = (hex) => [1, 3, 5].map((k) => parseInt(hex.slice(k, k + 2), 16));
  shade(buffers, items.map((item) => channels(item.colour)), image.data);
  for (const ends of guides) dash(buffers, toPixels(ends.flatMap((end) => view(...end))), image.data);
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}
