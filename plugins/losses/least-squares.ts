import type { Smooth } from '../../core/contracts/term.js';
import { defineSmooth } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { createLoss, lossOptions } from './loss.js';
import { accuracyOf, solverFor, solverOption } from './prox-solver.js';
import { squaredDistance } from './squared-distance.js';

/**
 * (weight/2)‖Ax − b‖², real or complex. Its prox is a closed form when AA* = c·I, and a linear solve otherwise.
 *
 * @example evaluate(leastSquares({ A: [[1, 2]], b: [1] }), [1, 1]); // 2
 */
export const leastSquares = defineSmooth({
  name: 'least-squares',
  summary: 'The squared residual (weight/2)‖Ax − b‖².',
  options: z.strictObject({ ...lossOptions, solver: solverOption }),
  properties: { convex: true, complex: true },
  create({ weight, solver: spec, ...system }, context) {
    const term = createLoss(system, context, (target) => squaredDistance(target, weight, context)) as Smooth;
    if (!term.composed || (term.prox && !spec)) return term;

    const { operator, outer } = term.composed;
    const solver = solverFor({ operator }, spec, context);
    const backProjection = context.allocate(operator.domain.size);
    const weights = [0];
    // Most algorithms never ask for the prox, so A*b waits for the first call.
    let ready = false;
    return {
      ...term,
      properties: { ...term.properties, ...accuracyOf(solver) },
      prox(out, x, step) {
        if (!ready) context.uncounted(() => operator.adjoint(backProjection, outer.centre!));
        ready = true;
        weights[0] = step * weight;
        context.vector.combine(out, 1, x, weights[0], backProjection);
        solver.solve(out, out, weights, 1);
      },
    };
  },
});
