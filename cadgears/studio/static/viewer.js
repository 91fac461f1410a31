// The camera, the lights and the canvas. It draws only when something has changed.
import * as THREE from "./vendor/three.min.js";

export { Model } from "./model.js";

const TURNS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const KEY_TURN = 0.15, KEY_ZOOM = 1.25; // radians, and the factor, for one press of a key
const DEPTH = 40; // how far the camera sees either way, in sizes of the mechanism
const FILL = 0.86; // the share of the canvas that a framed model takes up

export class Viewer {
  #frame = 0;
  model = null;

  /** Throws if the browser has no WebGL. */
  constructor(canvas, onFit) {
    this.canvas = canvas;
    this.renderer = new THREE.WebGLRenderer({ canvas, antialias: true, stencil: true, alpha: true });
    this.renderer.localClippingEnabled = true;
    this.camera = new THREE.OrthographicCamera();
    this.camera.up.set(0, 0, 1);
    const lamp = new THREE.DirectionalLight(0xffffff, 1.7);
    lamp.position.set(-0.5, 0.7, 1);
    const sky = new THREE.HemisphereLight(0xffffff, 0xb4b8c0, 1.6);
    sky.position.set(0, 0, 1);
    this.scene = new THREE.Scene().add(this.camera.add(lamp, lamp.target), sky);
    this.controls = new THREE.OrbitControls(this.camera, canvas);
    this.controls.zoomToCursor = true;
    this.controls.addEventListener("change", () => this.redraw());
    this.lookFrom(1);
    new ResizeObserver(() => this.#resize()).observe(canvas);
    canvas.addEventListener("dblclick", onFit);
    canvas.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (event.key in TURNS) {
        this.controls.rotateLeft(KEY_TURN * TURNS[event.key][0]);
        this.controls.rotateUp(KEY_TURN * TURNS[event.key][1]);
      } else if (event.key === "0") onFit();
      else if ("+=-".includes(event.key)) this.controls.dollyIn(event.key === "-" ? KEY_ZOOM : 1 / KEY_ZOOM);
      else return;
      event.preventDefault();
    });
    canvas.addEventListener("pointermove", (event) => {
      if (!event.buttons) canvas.title = this.#leafAt(event) ?? "";
    });
  }

  show(model, size) {
    if (this.model) this.scene.remove(this.model.root);
    this.model?.dispose();
    this.model = model;
    if (model) this.scene.add(model.root);
    Object.assign(this.camera, { near: -DEPTH * size, far: DEPTH * size });
    this.#resize();
  }

  /** Looks from above (1) or from below (-1), at the face of a section. */
  lookFrom(side) {
    this.camera.position.set(0.42, -0.9, 0.55 * side).add(this.controls.target);
    this.controls.update();
  }

  /** Frames what is shown, and keeps the direction of view. */
  fit() {
    const { camera, controls } = this;
    const points = this.model?.outline() ?? [];
    if (!points.length) return;
    camera.updateMatrixWorld();
    const box = new THREE.Box3().setFromPoints(points.map((point) => camera.worldToLocal(point)));
    const size = box.getSize(new THREE.Vector3());
    const middle = camera.localToWorld(box.getCenter(new THREE.Vector3()));
    camera.position.sub(controls.target).add(middle);
    controls.target.copy(middle);
    camera.zoom = 2 * FILL * Math.min(camera.right / size.x, 1 / size.y);
    camera.updateProjectionMatrix();
    controls.update();
    this.redraw();
  }

  redraw() {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      this.renderer.render(this.scene, this.camera);
    });
  }

  #resize() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (!width || !height) return;
    this.renderer.setDrawingBufferSize(width, height, Math.min(devicePixelRatio, 2));
    Object.assign(this.camera, { left: -width / height, right: width / height });
    this.camera.updateProjectionMatrix();
    this.redraw();
  }

  #leafAt({ offsetX, offsetY }) {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const caster = new THREE.Raycaster();
    caster.setFromCamera(new THREE.Vector2((2 * offsetX) / width - 1, 1 - (2 * offsetY) / height), this.camera);
    caster.ray.recast(this.camera.near);
    const hits = caster.intersectObjects(this.model?.leaves.filter((body) => body.visible) ?? [], false);
    return hits.find(({ point }) => this.model.section.planes.every((plane) => plane.distanceToPoint(point) > 0))?.object.name;
  }
}
