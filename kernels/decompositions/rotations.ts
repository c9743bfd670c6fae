import type { Workspace } from '../workspace.js';
import { orthogonalKernels, type OrthogonalKernels } from './orthogonal-kernels.js';
import { Scratch } from './scratch.js';

/**
 * The plane rotations of a QR iteration. They are recorded instead of being applied, so that afterwards only
 * the wanted vectors are paid for: each costs O(n²), and all are orthogonal however close their values lie.
 */
export class Rotations {
  /** Of the newest rotation. */
  cosine = 1;
  sine = 0;
  readonly #kernels: OrthogonalKernels;
  readonly #scratch: Scratch;
  #triples: Float64Array = new Float64Array(0);
  #length = 0;
  #recording = false;

  constructor(workspace: Workspace) {
    this.#kernels = workspace.load(orthogonalKernels);
    this.#scratch = new Scratch(workspace);
  }

  /** Starts again, for a matrix of size n, which seldom takes more than 1.25n² rotations. */
  reset(n: number, recording: boolean): void {
    this.#length = 0;
    this.#recording = recording;
    if (recording) this.#triples = this.#scratch.take(4 * n * (n + 4));
  }

  /** Adds the rotation of rows `row` and `row + 1` that turns (x, y) into (r, 0), and returns r. */
  add(row: number, x: number, y: number): number {
    let radius = Math.sqrt(x * x + y * y);
    if (radius > 1e-140) {
      this.cosine = x / radius;
      this.sine = y / radius;
    } else {
      radius = this.#tinyRotation(x, y);
    }
    if (this.#recording) {
      const end = this.#length;
      if (end + 3 > this.#triples.length) this.#triples = this.#scratch.take(end + 3, end);
      this.#triples[end] = row;
      this.#triples[end + 1] = this.cosine;
      this.#triples[end + 2] = this.sine;
      this.#length = end + 3;
    }
    return radius;
  }

  /** Takes a strip from the basis in which the matrix is diagonal back to the one it started in. */
  apply(strip: Float64Array): void {
    this.#kernels.rotateStrip(strip, this.#triples, this.#length / 3);
  }

  /** For a pair whose squares underflow. */
  #tinyRotation(x: number, y: number): number {
    const lift = 2 ** 600;
    const lifted = Math.hypot(x * lift, y * lift);
    this.cosine = lifted === 0 ? 1 : (x * lift) / lifted;
    this.sine = lifted === 0 ? 0 : (y * lift) / lifted;
    return lifted / lift;
  }
}
