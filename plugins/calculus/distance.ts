import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Conjugate, Prox } from '../../core/contracts/term.js';
import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { dualBall } from '../penalties/dual-ball.js';
import { assertDeclared, withPromptProx } from './carried.js';
import { envelope } from './envelope.js';
import { readOperand } from './operand.js';

/** The set's support function, on the ball of radius `weight`. */
function boundedSupport(support: Conjugate, weight: number, { vector }: Context): Conjugate {
  const ball = dualBall(weight, vector.norm);
  return {
    value: (y) => support.value(y) + ball.value(y),
    scale: (y) => Math.min(support.scale?.(y) ?? 1, ball.scale(y)),
  };
}

function plainDistance(set: Prox, weight: number, space: Space, context: Context): Prox {
  const { vector } = context;
  const nearest = context.allocate(space.size);
  const measure = (x: Float64Array): number => {
    set.prox(nearest, x, 1);
    return Math.sqrt(vector.squaredDistance(nearest, x));
  };
  return {
    space,
    properties: { ...set.properties, set: false, separable: false, strongConvexity: undefined },
    value: (x) => weight * measure(x),
    prox(out, x, step) {
      const length = measure(x);
      if (length <= step * weight) out.set(nearest);
      else vector.addDifference(out, x, (step * weight) / length, nearest, x);
    },
    conjugate: set.conjugate && boundedSupport(set.conjugate, weight, context),
    centre: set.centre,
  };
}

/**
 * weight·d(x), where d is the Euclidean distance to a set; or (weight/2)·d(x)² when `squared`, which is smooth
 * for a convex set.
 *
 * @example evaluate(distance({ set: 'l2-ball' }), [3, 4]); // 4
 */
export const distance = defineProx({
  name: 'distance',
  summary: 'The distance to a set, or half its square.',
  options: z.strictObject({
    set: option.term().describe('the set'),
    squared: z.boolean().default(false).describe('take half the square of the distance'),
    weight: option.weight(),
  }),
  create({ squared, weight, ...options }, context) {
    const { term, space } = readOperand(options.set, context);
    assertDeclared(term, 'set', context);
    const set = withPromptProx(term, context);
    if (weight === 0) return { ...context.term(builtIn('zero'), space), space } as Prox;
    return squared ? envelope(set, 1 / weight, space, context) : plainDistance(set, weight, space, context);
  },
});
