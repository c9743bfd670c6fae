import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import { DECOMPOSITIONS } from '../../core/decompositions.js';
import { RANDOM } from '../../core/services.js';
import { writeOut } from './written-out.js';

/** Up to this size all the eigenvalues cost about as much as an estimate. */
const LARGEST_EXACT = 256;

/** What is known of the eigenvalues of a symmetric operator Q. */
export interface Spectrum {
  /** An upper bound on ‖Q‖. */
  readonly norm: number;
  /** The smallest eigenvalue lies between `least` and `least + doubt`. */
  readonly least: number;
  readonly doubt: number;
}

/** ‖Qv − Q*v‖/‖Qv‖ for a random v. */
export function asymmetryOf(operator: Operator, context: Context): number {
  const { vector, workspace } = context;
  const scratch = workspace.scope();
  const [probe, forward, backward] = [0, 1, 2].map(() => scratch.allocate(operator.domain.size));
  const random = context.service(RANDOM)(1);
  for (let i = 0; i < probe.length; i++) probe[i] = random.normal();
  context.uncounted(() => {
    operator.apply(forward, probe);
    operator.adjoint(backward, probe);
  });
  const difference = Math.sqrt(vector.squaredDistance(forward, backward));
  const asymmetry = difference && difference / vector.norm(forward);
  scratch.release();
  return asymmetry;
}

function exactSpectrum(operator: Operator, context: Context): Spectrum {
  const { size } = operator.domain;
  const scratch = context.workspace.scope();
  const [matrix, values] = [scratch.allocate(size * size), scratch.allocate(size)];
  writeOut(matrix, operator, context);
  context.service(DECOMPOSITIONS).eigen(values, undefined, matrix, size);
  const norm = context.vector.maxAbs(values);
  const rounding = 1e-12 * norm;
  const spectrum = { norm: norm + rounding, least: values[size - 1] - rounding, doubt: 2 * rounding };
  scratch.release();
  return spectrum;
}

function estimatedSpectrum(operator: Operator, context: Context): Spectrum {
  const norm = context.norm(operator);
  const apply = (out: Float64Array, x: Float64Array): void => {
    operator.apply(out, x);
    context.vector.combine(out, norm, x, -1, out);
  };
  const spread = context.norm({ domain: operator.domain, range: operator.domain, apply, adjoint: apply });
  return { norm, least: norm - spread, doubt: 0.01 * norm };
}

export function spectrumOf(operator: Operator, context: Context): Spectrum {
  const find = operator.domain.size <= LARGEST_EXACT ? exactSpectrum : estimatedSpectrum;
  return context.keep(['spectrum', operator], (kept) => find(operator, kept));
}
