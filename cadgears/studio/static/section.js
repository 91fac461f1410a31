// Cuts the assembly open: a flat cap for each part, and a line round each cut face.
import * as THREE from "./vendor/three.min.js";

const CAP_SIZE = 60; // in sizes of the mechanism; enough for an exploded one

/** Appends both ends of each line along which a leaf's faces cross the plane at `y`. */
function crossings(body, { points, faces }, y, ends) {
  const m = body.matrix.elements;
  const heights = new Float32Array(points.length / 3).map((_, k) =>
    m[1] * points[3 * k] + m[5] * points[3 * k + 1] + m[9] * points[3 * k + 2] + m[13] - y);
  const point = new THREE.Vector3(), other = new THREE.Vector3();
  for (let k = 0; k < faces.length; k++) {
    const a = faces[k], b = faces[k % 3 === 2 ? k - 2 : k + 1];
    if (heights[a] > 0 === heights[b] > 0) continue;
    point.fromArray(points, 3 * a).lerp(other.fromArray(points, 3 * b), heights[a] / (heights[a] - heights[b]));
    ends.push(...point.applyMatrix4(body.matrix));
  }
}

export class Section {
  /** For every material that the section cuts; empty while there is none. */
  planes = [];
  group = new THREE.Group();
  #plane = new THREE.Plane(new THREE.Vector3(0, 1, 0), 0);
  #insides = [];
  #leaves = [];

  constructor(parts, size) {
    // A ray that crosses a part's clipped surface an odd number of times began inside the part.
    this.parity = new THREE.MeshBasicMaterial({
      side: THREE.DoubleSide, colorWrite: false, depthWrite: false, depthTest: false,
      stencilWrite: true, stencilZPass: THREE.InvertStencilOp, clippingPlanes: this.planes,
    });
    const sheet = new THREE.PlaneGeometry(CAP_SIZE * size, CAP_SIZE * size).rotateX(Math.PI / 2);
    this.parts = parts;
    this.caps = parts.map(({ colour }, k) => Object.assign(
      new THREE.Mesh(sheet, new THREE.MeshBasicMaterial({
        color: colour, side: THREE.DoubleSide,
        stencilWrite: true, stencilRef: 0, stencilFunc: THREE.NotEqualStencilFunc,
        stencilZPass: THREE.ZeroStencilOp, stencilZFail: THREE.ZeroStencilOp,
        polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1,
      })),
      { renderOrder: 2 * k + 2 }));
    this.rim = new THREE.LineSegments(undefined, new THREE.LineBasicMaterial({ color: 0x1c2530, transparent: true }));
    this.group.add(this.rim, ...this.caps);
  }

  /** Takes in a leaf of the part with this number. */
  add(body, part) {
    const inside = Object.assign(new THREE.Mesh(body.geometry, this.parity), { renderOrder: 2 * part + 1 });
    body.add(inside);
    this.#insides.push(inside);
    this.#leaves.push([body, part]);
  }

  /** Cuts away all that lies in front of `y`; nothing, if that is null. */
  cut(y) {
    this.planes.splice(0, 1, ...(y === null ? [] : [this.#plane]));
    for (const item of [this.group, ...this.#insides]) item.visible = y !== null;
    if (y === null) return;
    this.#plane.constant = -y;
    for (const cap of this.caps) Object.assign(cap, { visible: false }).position.y = y;
    const ends = [];
    for (const [body, part] of this.#leaves.filter(([{ visible }]) => visible)) {
      const before = ends.length;
      body.updateMatrix();
      crossings(body, this.parts[part], y, ends);
      if (ends.length === before) continue;
      this.caps[part].visible = true;
      this.caps[part].material.color.copy(body.material.color);
    }
    this.#leaves.forEach(([, part], k) => (this.#insides[k].visible = this.caps[part].visible));
    this.rim.geometry.dispose();
    this.rim.geometry = new THREE.BufferGeometry()
      .setAttribute("position", new THREE.BufferAttribute(new Float32Array(ends), 3));
  }
}
