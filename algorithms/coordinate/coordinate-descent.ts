import { defineAlgorithm } from '../../core/algorithm.js';
import { z } from '../../core/schema.js';
import { adoptSolution, modelLoss, sweepCoordinates } from '../stages/coordinate/model.js';
import { CoordinateState } from '../stages/coordinate/state.js';

/**
 * Cyclic coordinate descent: xⱼ ← prox_{g/‖aⱼ‖²}(xⱼ − aⱼᵀ(Ax − b)/‖aⱼ‖²) for each j in turn. For other
 * losses an iteration is one sweep on Newton's model, and a line search.
 *
 * @example lasso(data, { algorithm: 'coordinate-descent' })
 */
export const coordinateDescent = defineAlgorithm({
  name: 'coordinate-descent',
  summary: 'Cyclic coordinate descent on a dense or sparse matrix, for any separable penalty.',
  options: z.strictObject({}),
  needs: { smooth: ['columns'], regularizer: ['entry-prox'] },
  state: (context, setting) => new CoordinateState(context, setting),
  stages: (_, state) => ({ model: modelLoss(), sweep: sweepCoordinates(state), adopt: adoptSolution() }),
});
