// (weight/2)‖x − centre‖², of which the zero function and the squared 2-norm are cases.
import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Conjugate, Term } from '../../core/contracts/term.js';
import { dualBall } from './dual-ball.js';
import { elasticForm } from './elastic-term.js';
import type { Penalty } from './magnitudes.js';
import { separable } from './separable.js';

/** The second-order abilities of a function whose Hessian is weight·I. */
export function constantCurvature(weight: number): Pick<Term, 'lipschitz' | 'curvature' | 'hessian'> {
  return { lipschitz: () => weight, curvature: (out) => void out.fill(weight), hessian: { weight } };
}

export function quadraticTerm(
  context: Context,
  space: Space | undefined,
  weight: number,
  wholeCentre?: Float64Array,
): Penalty {
  const { vector } = context;
  const width = space?.complex ? 2 : 1;
  return separable(context, space, (part) => {
    const centre = wholeCentre && part.cut(wholeCentre, width);
    /** out = a·x + b·centre */
    const mix = (out: Float64Array, a: number, x: Float64Array, b: number): void =>
      centre ? vector.combine(out, a, x, b, centre) : vector.scale(out, a, x);
    const conjugate: Conjugate =
      weight > 0
        ? { value: (y) => vector.dot(y, y) / (2 * weight) + (centre ? vector.dot(y, centre) : 0) }
        : dualBall(0, vector.maxAbs);
    return {
      properties: {
        convex: true,
        symmetric: !centre,
        ...(weight > 0 ? { strongConvexity: weight } : { set: true }),
      },
      centre,
      value: (x) => (weight / 2) * (centre ? vector.squaredDistance(x, centre) : vector.dot(x, x)),
      prox: (out, x, step) => mix(out, 1 / (1 + step * weight), x, (step * weight) / (1 + step * weight)),
      entryProx: (entry, step, index) => {
        for (let j = 0; j < width; j++)
          entry[j] =
            (entry[j] + (centre ? step * weight * centre[width * index + j] : 0)) / (1 + step * weight);
      },
      gradient: (out, x) => {
        // Subtracting first keeps the gradient accurate near the centre.
        mix(out, 1, x, -1);
        if (weight !== 1) vector.scale(out, weight, out);
      },
      ...constantCurvature(weight),
      conjugate: {
        ...conjugate,
        prox: (out, y, step) => mix(out, weight / (weight + step), y, (-step * weight) / (weight + step)),
      },
      elasticNet: centre
        ? undefined
        : elasticForm(context, part.space, { threshold: 0, ridge: weight, nonnegative: false }),
    };
  });
}
