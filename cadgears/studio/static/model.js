// The assembly as three.js objects: one for each leaf.
import { facets } from "./facets.js";
import { Section } from "./section.js";
import * as THREE from "./vendor/three.min.js";

const SAMPLED_POINTS = 200; // of each leaf, to frame the view

function geometry(attributes) {
  const made = new THREE.BufferGeometry();
  for (const [name, values] of Object.entries(attributes)) {
    made.setAttribute(name, new THREE.BufferAttribute(values, 3));
  }
  return made;
}

export class Model {
  root = new THREE.Group();
  #materials = new Map();

  constructor({ parts, leaves, size }) {
    this.section = new Section(parts, size);
    const ink = new THREE.LineBasicMaterial({
      color: 0x1c2530, opacity: 0.7, transparent: true, clippingPlanes: this.section.planes,
    });
    const shapes = parts.map((part) => {
      const { edges, ...corners } = facets(part);
      return { faces: geometry(corners), edges: geometry({ position: edges }) };
    });
    this.leaves = leaves.map(({ name, part }) => {
      const body = new THREE.Mesh(shapes[part].faces, this.#material(parts[part].colour));
      body.rotation.order = "ZYX";
      body.name = name;
      this.section.add(body, part);
      return body.add(new THREE.LineSegments(shapes[part].edges, ink));
    });
    this.root.add(...this.leaves, this.section.group);
  }

  #material(color) {
    if (!this.#materials.has(color)) {
      this.#materials.set(color, new THREE.MeshPhongMaterial({
        color, specular: 0x222222, shininess: 40, clippingPlanes: this.section.planes,
        polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1,
      }));
    }
    return this.#materials.get(color);
  }

  /** Each entry is {pose, rise, colour}, or null for a leaf that is hidden. `lean` tips the axis over. */
  arrange(entries, lean) {
    this.root.rotation.y = lean;
    entries.forEach((entry, k) => {
      const body = this.leaves[k];
      body.visible = Boolean(entry);
      if (!entry) return;
      const [x, y, angle, z, side] = entry.pose;
      body.position.set(x, y, z + entry.rise);
      body.rotation.set(side < 0 ? Math.PI : 0, 0, angle);
      body.material = this.#material(entry.colour);
    });
  }

  /** Returns a sample of the points of every leaf that is shown. */
  outline() {
    this.root.updateMatrixWorld();
    return this.leaves.filter((body) => body.visible).flatMap((body) => {
      const points = body.geometry.attributes.position;
      const stride = Math.ceil(points.count / SAMPLED_POINTS);
      return Array.from({ length: Math.floor(points.count / stride) }, (_, k) =>
        new THREE.Vector3().fromBufferAttribute(points, k * stride).applyMatrix4(body.matrixWorld));
    });
  }

  dispose() {
    this.root.traverse((item) => [item.geometry, item.material].forEach((owned) => owned?.dispose()));
    for (const material of this.#materials.values()) material.dispose();
  }
}
