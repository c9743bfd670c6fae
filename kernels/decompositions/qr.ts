import type { Workspace } from '../workspace.js';
import type { Decompositions } from './decompositions.js';
import { assertHolds, unitOf } from './inputs.js';
import { STRIP } from './orthogonal-kernels.js';
import { Reflections } from './reflections.js';
import { Scratch } from './scratch.js';

/** The thin QR factorisation by Householder reflections. */
export function createQr(workspace: Workspace): Decompositions['qr'] {
  const reflections = new Reflections(workspace);
  const strips = new Scratch(workspace);

  return (q, r, a, rows, columns) => {
    const short = Math.min(rows, columns);
    assertHolds('the matrix', a, rows, columns);
    assertHolds('q', q, rows, short);
    assertHolds('r', r, short, columns);
    const unit = unitOf(a, rows, columns);
    const strip = strips.take(rows * STRIP);
    reflections.factor(
      r,
      { data: a, rows, columns, rowStep: columns, columnStep: 1, factor: 1 / unit },
      strip,
    );
    for (let i = 0; i < short * columns; i++) r[i] *= unit;

    for (let first = 0; first < short; first += STRIP) {
      const width = Math.min(STRIP, short - first);
      strip.fill(0, 0, rows * STRIP);
      for (let lane = 0; lane < width; lane++) strip[(first + lane) * STRIP + lane] = 1;
      reflections.apply(strip, first + width);
      for (let i = 0; i < rows; i++) {
        for (let lane = 0; lane < width; lane++) q[i * short + first + lane] = strip[i * STRIP + lane];
      }
    }
  };
}
