import type { ArrayInput } from '../../../core/contracts/arrays.js';
import type { Context } from '../../../core/contracts/context.js';
import type { Operator, OperatorInput } from '../../../core/contracts/operator.js';
import type { Conjugate, Prox } from '../../../core/contracts/term.js';
import { option, z } from '../../../core/schema.js';
import { readSystem } from '../../losses/data.js';
import { indicator, onCone } from '../membership.js';
import type { Constraint, Correction } from './correction.js';
import { factorisedCorrection, worthFactorising } from './factorised.js';
import { iterativeCorrection } from './iterative.js';
import { tightCorrection } from './tight.js';

/** The set ‖Ax − b‖ ≤ radius. */
export interface ResidualSet extends Prox {
  /** Writes the w of the last projection, P(q) = q − A*w; it points along the residual A·P(q) − b. */
  readonly multiplier: (out: Float64Array) => void;
}

const method = z.enum(['automatic', 'direct', 'iterative']).default('automatic');

export const residualSetOptions = {
  A: option.operator().describe('the matrix or operator; it may have any rank'),
  b: option.array('vector').describe('the data'),
  method: method.describe(
    'project by a factorisation, or by conjugate gradients; by default the size of A decides',
  ),
};

function correctionFor(
  constraint: Constraint,
  choice: z.output<typeof method>,
  context: Context,
): Correction {
  if (choice === 'iterative') return iterativeCorrection(constraint, context);
  const direct = choice === 'direct' || worthFactorising(constraint.operator);
  return (
    tightCorrection(constraint, context) ??
    (direct ? factorisedCorrection : iterativeCorrection)(constraint, context)
  );
}

/** ⟨w, target⟩ + radius·‖w‖ where y = A*w, and Infinity off the range of A*. */
function supportOf(
  operator: Operator,
  { solve, target, radius }: Correction,
  { allocate, vector }: Context,
): Conjugate {
  const [image, w] = [allocate(target.length), allocate(target.length)];
  const rebuilt = allocate(operator.domain.size);
  return onCone({
    value(y) {
      operator.apply(image, y);
      if (vector.maxAbs(image) === 0) w.fill(0);
      else solve(w, image, 0, 0);
      operator.adjoint(rebuilt, w);
      const outside = indicator(Math.sqrt(vector.squaredDistance(y, rebuilt)), vector.norm(y));
      return vector.dot(w, target) + radius * vector.norm(w) + outside;
    },
  });
}

/** When the set is empty its value is Infinity everywhere, and its prox projects on the least-squares solutions. */
export function residualSet(
  options: { A: OperatorInput; b: ArrayInput; radius: number; method: z.output<typeof method> },
  context: Context,
): ResidualSet {
  const { vector, allocate } = context;
  const {
    operator,
    target: { data: b },
  } = readSystem(options.A, options.b, context);
  const correction = correctionFor({ operator, b, radius: options.radius }, options.method, context);
  const { target, radius, tolerance } = correction;
  context.note('projection', correction.method);
  const state = context.slots({ w: allocate(b.length), lambda: 0 });
  const [residual, shift] = [allocate(b.length), allocate(operator.domain.size)];
  const measure = (x: Float64Array, from: Float64Array): number => {
    operator.apply(residual, x);
    vector.combine(residual, 1, residual, -1, from);
    return vector.norm(residual);
  };
  const size = options.radius + vector.norm(b);
  let norm: number | undefined;
  return {
    space: operator.domain,
    properties: tolerance ? { accuracy: 'iterative', tolerance } : {},
    value(x) {
      const excess = measure(x, b) - options.radius;
      // The norm of A may cost an estimate, which most points do not need.
      return (
        indicator(excess, size) &&
        indicator(excess, size + (norm ??= context.norm(operator)) * vector.norm(x))
      );
    },
    prox(out, x) {
      const length = measure(x, target);
      if (length > radius && length < Infinity) {
        state.lambda = correction.solve(state.w, residual, radius, vector.norm(x));
        operator.adjoint(shift, state.w);
        return vector.combine(out, 1, x, -1, shift);
      }
      state.w.fill(0);
      state.lambda = 0;
      vector.scale(out, length <= radius ? 1 : NaN, x);
    },
    multiplier(out) {
      // The part of b outside A's range belongs to the residual, though A* does not see it.
      vector.addDifference(out, state.w, state.lambda < Infinity ? state.lambda : 0, target, b);
    },
    conjugate: tolerance ? undefined : supportOf(operator, correction, context),
  };
}
