import type { Space } from '../../core/contracts/arrays.js';
import type { Basis } from '../../core/contracts/operator.js';
import type { LinearSolver, LinearSystem } from '../../core/contracts/solvers.js';
import { defineLinearSolver } from '../../core/define.js';
import { PluginError } from '../../core/errors.js';
import { z } from '../../core/schema.js';
import { entryCount } from '../../core/space.js';
import { TRANSFORMS } from '../../core/transforms.js';
import { splitSystem, type Part } from './system.js';

/**
 * Solves x = U* diag(1/(shift + Σ wᵢλᵢ)) Ub when one transform U (Fourier, cosine, Hadamard or the identity)
 * makes every part diagonal, as for periodic convolutions and differences. Modes with a zero eigenvalue get 0.
 *
 * @example context.plugin('linear-solver', fourierDiagonal(), { space, parts: [{ operator: blur }] })
 */
export const fourierDiagonal = defineLinearSolver({
  name: 'fourier-diagonal',
  summary: 'Division in a basis where every part is diagonal',
  options: z.strictObject({}),
  create(_options, context, system): LinearSolver {
    const { general, totalShift } = splitSystem(system);
    const shared = sharedBasis(system);
    if (!shared) {
      const bases = general.map(({ operator }) => operator.properties?.normal?.basis ?? 'none');
      throw new PluginError(
        `fourier-diagonal needs operators that are diagonal in one basis of one shape, but their bases are: ${bases.join(', ')}. ` +
          "Use 'cholesky' or 'conjugate-gradient'.",
      );
    }
    const { basis, space } = shared;
    const { vector } = context;
    const transform = basis === 'identity' ? undefined : context.service(TRANSFORMS)(basis, space);
    const gains = context.allocate(transform ? entryCount(space) : space.size);
    const spectra = general.map((part) =>
      context.uncounted(() => spectrumOf(part, basis, context.allocate(gains.length))),
    );
    let [lastWeights, lastShift]: [readonly number[], number] = [[], NaN];

    function invert(weights: readonly number[], shift: number): void {
      const total = totalShift(weights, shift);
      gains.fill(total);
      general.forEach(({ index }, k) => vector.combine(gains, 1, gains, weights[index], spectra[k]));
      // Eigenvalues that come from a transform are zero only up to rounding.
      const noise = transform && total === 0 ? Number.EPSILON * vector.maxAbs(gains) : 0;
      for (let i = 0; i < gains.length; i++) gains[i] = gains[i] <= noise ? 0 : 1 / gains[i];
      [lastWeights, lastShift] = [[...weights], shift];
    }

    return {
      solve(out, rhs, weights, shift) {
        if (shift !== lastShift || weights.some((weight, i) => weight !== lastWeights[i]))
          invert(weights, shift);
        if (transform) transform.filter(out, rhs, gains);
        else vector.multiply(out, gains, rhs);
      },
    };
  },
});

/** The basis in which every part is diagonal, and the space that it transforms. */
export function sharedBasis(system: LinearSystem): { basis: Basis | 'identity'; space: Space } | undefined {
  const operators = splitSystem(system).general.map(({ operator }) => operator);
  if (operators.length === 0) return { basis: 'identity', space: system.space };
  const [basis, space] = [operators[0].properties?.normal?.basis, operators[0].domain];
  const sameLayout = ({ shape, channels }: Space): boolean =>
    shape.join() === space.shape.join() && channels === space.channels;
  const agree = operators.every(
    ({ properties, domain }) =>
      properties?.normal?.basis === basis && (basis === 'identity' || sameLayout(domain)),
  );
  return basis && agree ? { basis, space } : undefined;
}

/** Fills `out` with the eigenvalues of a part's matrix; each comes twice when `out` is as long as a complex vector. */
function spectrumOf(
  { operator, symmetric }: Part,
  basis: Basis | 'identity',
  out: Float64Array,
): Float64Array {
  const squares = operator.properties!.normal!.eigenvalues();
  const repeats = out.length / squares.length;
  for (let i = 0; i < out.length; i++) {
    const square = squares[Math.floor(i / repeats)];
    out[i] = symmetric ? Math.sqrt(square) : square;
  }
  if (basis === 'fourier' && !operator.domain.complex) averageOpposites(out, operator.domain);
  return out;
}

/** On real data a frequency and its negative are one mode, whose eigenvalue is the mean of their two. */
function averageOpposites(eigenvalues: Float64Array, { shape, channels }: Space): void {
  for (let i = 0; i < eigenvalues.length; i++) {
    let opposite = 0;
    for (let axis = shape.length - 1, stride = 1; axis >= 0; stride *= shape[axis--]) {
      const k = Math.floor(i / stride) % shape[axis];
      const colour = channels && axis === shape.length - 1;
      opposite += stride * (colour || k === 0 ? k : shape[axis] - k);
    }
    if (opposite > i) eigenvalues[i] = eigenvalues[opposite] = (eigenvalues[i] + eigenvalues[opposite]) / 2;
  }
}
