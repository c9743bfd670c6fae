import type { Workspace } from '../workspace.js';
import { Band } from './band.js';
import type { Decompositions } from './decompositions.js';
import { assertHolds, unitOf } from './inputs.js';
import { orthogonalKernels } from './orthogonal-kernels.js';
import { Reflections } from './reflections.js';
import { Rotations } from './rotations.js';
import { Scratch } from './scratch.js';

/** One implicit QR step with Wilkinson's shift on a block of a symmetric tridiagonal matrix. */
function sweep({ diagonal, coupling }: Band, rotations: Rotations, top: number, bottom: number): void {
  const last = coupling[bottom - 1];
  const half = (diagonal[bottom - 1] - diagonal[bottom]) / 2;
  const root = (half < 0 ? -1 : 1) * Math.sqrt(half * half + last * last);
  let lead = diagonal[top] - diagonal[bottom] + (last * last) / (half + root);
  let bulge = coupling[top];
  for (let i = top; i < bottom; i++) {
    const radius = rotations.add(i, lead, bulge);
    const { cosine, sine } = rotations;
    if (i > top) coupling[i - 1] = radius;
    const mixed = sine * (diagonal[i + 1] - diagonal[i]) + 2 * cosine * coupling[i];
    diagonal[i] += sine * mixed;
    diagonal[i + 1] -= sine * mixed;
    lead = cosine * mixed - coupling[i];
    if (i + 1 < bottom) {
      bulge = sine * coupling[i + 1];
      coupling[i + 1] *= cosine;
    }
  }
  coupling[bottom - 1] = lead;
}

/** The symmetric eigendecomposition: Householder reduction to a tridiagonal matrix, then QR iteration. */
export function createEigen(workspace: Workspace): Decompositions['eigen'] {
  const kernels = workspace.load(orthogonalKernels);
  const band = new Band(workspace);
  const reflections = new Reflections(workspace);
  const rotations = new Rotations(workspace);
  const copy = new Scratch(workspace);
  const lines = Array.from({ length: 4 }, () => new Scratch(workspace));

  /** Each reflection's update A −= vwᵀ + wvᵀ is put off, to share one pass with the next one's product. */
  function tridiagonalize(a: Float64Array, n: number): void {
    const [v, w, normal, image] = lines.map((line) => line.take(n).fill(0, 0, n));
    band.reset(n);
    reflections.reset(n, n, 1);
    for (let k = 0; k < n; k++) {
      for (let j = k; j < n; j++) a[k * n + j] -= v[k] * w[j] + w[k] * v[j];
      band.diagonal[k] = a[k * n + k];
      if (k === n - 1) break;
      band.coupling[k] = reflections.add(a, k * n + k + 1, 1);
      reflections.copyNewest(normal, k + 1);
      kernels.updateSymmetric(image, a, v, w, normal, k + 1, n);
      let along = 0;
      for (let j = k + 1; j < n; j++) along += normal[j] * image[j];
      for (let j = k + 1; j < n; j++) {
        v[j] = normal[j];
        w[j] = image[j] - 0.5 * along * normal[j];
      }
    }
  }

  return (values, vectors, a, n, wanted) => {
    assertHolds('the matrix', a, n, n);
    assertHolds('values', values, 1, n);
    assertHolds('vectors', vectors, n, n);
    const unit = unitOf(a, n, n);
    const factor = 1 / unit;
    const work = copy.take(n * n);
    for (let i = 0; i < n; i++) for (let j = i * n + i; j < (i + 1) * n; j++) work[j] = factor * a[j];
    tridiagonalize(work, n);
    rotations.reset(n, vectors !== undefined);
    band.diagonalize((top, bottom) => sweep(band, rotations, top, bottom));
    const count = band.sort(values, unit, (value) => value, wanted);
    if (!vectors) return;
    band.vectors(vectors, count, n, false, (strip) => {
      rotations.apply(strip);
      reflections.apply(strip);
    });
  };
}
