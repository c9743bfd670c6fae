import type { Context } from '../../core/contracts/context.js';
import type { LinearSolver } from '../../core/contracts/solvers.js';
import type { Conjugate, Smooth } from '../../core/contracts/term.js';
import { defineSmooth } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { spacesFit, spaceText } from '../../core/space.js';
import { convexityOf } from '../calculus/carried.js';
import { fitted, operatorInto } from './data.js';
import { accuracyOf, solverFor, solverOption } from './prox-solver.js';
import { asymmetryOf, spectrumOf } from './symmetric-operator.js';

/** Allows for a matrix that was computed, or stored, in single precision. */
const MOST_ASYMMETRY = 1e-7;

/** ½(y − q)ᵀQ⁻¹(y − q) */
function conjugateOf(solver: LinearSolver, q: Float64Array, { allocate, vector }: Context): Conjugate {
  const [offset, best] = [allocate(q.length), allocate(q.length)];
  return {
    value(y) {
      vector.combine(offset, 1, y, -1, q);
      solver.solve(best, offset, [1], 0);
      return vector.dot(offset, best) / 2;
    },
  };
}

/**
 * ½xᵀQx + qᵀx for a symmetric (or Hermitian) Q. A Q with negative eigenvalues needs `convex: false`, and gives
 * a function with no prox.
 *
 * @example evaluate(quadratic({ Q: [[2, 0], [0, 4]], q: [1, 1] }), [1, 1]); // 5
 */
export const quadratic = defineSmooth({
  name: 'quadratic',
  summary: 'The quadratic ½xᵀQx + qᵀx.',
  options: z.strictObject({
    Q: option.operator().describe('a symmetric matrix or operator'),
    q: option.array('vector').optional().describe('the linear term; 0 by default'),
    convex: z
      .boolean()
      .default(true)
      .describe('Q is positive semidefinite; a clearly negative eigenvalue is then an error'),
    solver: solverOption,
  }),
  properties: { complex: true },
  create({ Q, convex, solver: spec, ...options }, context) {
    const { vector, allocate } = context;
    const linear = options.q && context.array(options.q, 'q');
    const operator = linear ? operatorInto(Q, linear.space, context) : context.operator(Q);
    const { domain: space, range } = operator;
    if (!spacesFit(space, range))
      throw context.invalid(`Q must be square, but maps ${spaceText(space)} values to ${spaceText(range)}.`);
    const asymmetry = asymmetryOf(operator, context);
    if (asymmetry > MOST_ASYMMETRY)
      throw context.invalid(
        `Q must be symmetric, but differs from its transpose by ${asymmetry.toPrecision(2)} of its size. Pass (Q + Qᵀ)/2.`,
      );
    const { norm, least, doubt } = spectrumOf(operator, context);
    if (convex && least + doubt < 0)
      throw context.invalid(
        `Q has an eigenvalue near ${least.toPrecision(3)}, below 0. If that is meant, pass convex: false.`,
      );

    const q = linear ? fitted(linear, 'q', space, context).data : allocate(space.size);
    const image = allocate(space.size);
    const term: Smooth = {
      space,
      properties: convexityOf(convex ? Math.max(least, 0) : least),
      value(x) {
        operator.apply(image, x);
        return vector.dot(x, image) / 2 + vector.dot(q, x);
      },
      gradient(out, x) {
        operator.apply(out, x);
        vector.combine(out, 1, out, 1, q);
      },
      lipschitz: () => norm,
      hessian: { weight: 1, operator, symmetric: true },
    };
    if (!term.properties?.convex) return term;

    const part = { operator, symmetric: true };
    const solver = solverFor(part, spec, context);
    // The conjugate has a solver of its own, so that the two factorisations do not displace each other.
    const invertible = least > 0 && solver.tolerance === undefined;
    return {
      ...term,
      properties: { ...term.properties, ...accuracyOf(solver) },
      prox(out, x, step) {
        vector.combine(out, 1, x, -step, q);
        solver.solve(out, out, [step], 1);
      },
      conjugate: invertible ? conjugateOf(solverFor(part, spec, context), q, context) : undefined,
    };
  },
});
