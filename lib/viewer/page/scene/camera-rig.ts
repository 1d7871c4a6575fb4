import { PerspectiveCamera, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { FIELD_OF_VIEW } from './framing.ts';
import type { Pose } from './framing.ts';

const FLIGHT_MS = 650;
/** Past this there is nothing loaded to fly over, so the camera jumps. */
const LONGEST_FLIGHT = 1500;
const KEY_TURN = Math.PI / 18;
const KEY_PIXELS = 50;

/** The camera, and the ways of moving it: pointer, keys and flights. */
export class CameraRig {
  readonly camera = new PerspectiveCamera(FIELD_OF_VIEW);
  /** False until it has been put somewhere. */
  isPlaced = false;
  readonly #controls: OrbitControls;
  readonly #onMove: () => void;
  #flight: { from: Pose; to: Pose; start: number } | undefined;

  constructor(canvas: HTMLCanvasElement, onMove: () => void) {
    this.camera.up.set(0, 0, 1);
    this.camera.position.set(0, -100, 50);
    this.#onMove = onMove;
    this.#controls = Object.assign(new OrbitControls(this.camera, canvas), {
      screenSpacePanning: false,
      zoomToCursor: true,
      minDistance: 1,
      maxDistance: 50_000,
      maxPolarAngle: 0.56 * Math.PI,
    });
    this.#controls.addEventListener('change', onMove);
    this.#controls.addEventListener('start', () => (this.#flight = undefined));
    canvas.addEventListener('keydown', (event) => this.#onKey(event));
  }

  get pose(): Pose {
    return { eye: this.camera.position.clone(), target: this.#controls.target.clone() };
  }

  get distance(): number {
    return this.camera.position.distanceTo(this.#controls.target);
  }

  flyTo(to: Pose): void {
    const from = this.pose;
    const isSudden =
      !this.isPlaced ||
      from.target.distanceTo(to.target) > LONGEST_FLIGHT ||
      matchMedia('(prefers-reduced-motion: reduce)').matches;
    this.isPlaced = true;
    this.#flight = { from, to, start: isSudden ? -Infinity : performance.now() };
    this.advance();
  }

  /** Brings the camera up to the present, before a frame is drawn. */
  advance(): void {
    if (this.#flight) {
      const { from, to, start } = this.#flight;
      const time = Math.min(1, (performance.now() - start) / FLIGHT_MS);
      const eased = time * time * (3 - 2 * time);
      this.camera.position.lerpVectors(from.eye, to.eye, eased);
      this.#controls.target.lerpVectors(from.target, to.target, eased);
      this.#controls.update();
      if (time === 1) this.#flight = undefined;
      this.#onMove();
    }
    // The depth buffer's precision goes where the camera is looking.
    this.camera.near = this.distance / 100;
    this.camera.far = this.distance * 20 + 2000;
    this.camera.updateProjectionMatrix();
    this.camera.updateMatrixWorld();
  }

  /** Turns about this point from now on, and comes nearer to it. */
  centreOn(target: Vector3): void {
    const back = new Vector3().subVectors(this.camera.position, target).multiplyScalar(0.6);
    this.flyTo({ target, eye: back.add(target) });
  }

  dispose(): void {
    this.#controls.dispose();
  }

  #onKey(event: KeyboardEvent): void {
    const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
    if (ctrlKey || metaKey || altKey) return;
    const across = Number(key === 'ArrowLeft') - Number(key === 'ArrowRight');
    const upward = Number(key === 'ArrowUp') - Number(key === 'ArrowDown');
    if (key === '+' || key === '=') this.#controls.dollyIn(0.8);
    else if (key === '-') this.#controls.dollyOut(0.8);
    else if (!across && !upward) return;
    else if (shiftKey) this.#controls.pan(across * KEY_PIXELS, upward * KEY_PIXELS);
    else if (across) this.#controls.rotateLeft(across * KEY_TURN);
    else this.#controls.rotateUp(upward * KEY_TURN);
    this.#flight = undefined;
    event.preventDefault();
  }
}
