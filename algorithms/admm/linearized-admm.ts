import { defineAlgorithm } from '../../core/algorithm.js';
import { z } from '../../core/schema.js';
import { partitionOption } from '../forms/partition.js';
import { penaltyOption } from '../stages/balance.js';
import { backSubstitute } from '../stages/blocks/corrections.js';
import { blockState } from '../stages/blocks/state.js';
import { linearizedSolvers, perBlockOption } from '../stages/blocks/sweep.js';
import { expectProven } from '../stages/momentum.js';
import { admmStages, admmVariants } from './admm.js';

/**
 * ADMM with every block's step one prox: xⱼ⁺ = prox_{(αⱼ/β)fⱼ}(xⱼ − αⱼAⱼ*(r + y/β)). Three or more blocks need
 * the back substitution of He and Yuan to converge, and get it by default.
 *
 * @example lasso(data, { algorithm: linearizedAdmm({ partition: 4 }) })
 */
export const linearizedAdmm = defineAlgorithm({
  name: 'linearized-admm',
  summary: 'ADMM with one prox for each block, and back substitution beyond two blocks.',
  options: z.strictObject({
    penalty: penaltyOption(),
    steps: perBlockOption('α; 0.99/‖Aⱼ‖² by default'),
    backSubstitution: z
      .union([z.number().positive(), z.literal(false)])
      .optional()
      .describe('its factor θ, or false; 0.9 for three or more blocks by default'),
    partition: partitionOption('unknowns'),
  }),
  state: blockState(1),
  stages({ steps, backSubstitution }, state) {
    const many = state.share.total > 2;
    const theta = backSubstitution ?? (many && 0.9);
    const solvers = linearizedSolvers(state, steps);
    const short = solvers.every((solver) => solver.proven?.(state.penalty, 0.997) !== false);
    expectProven(
      state.context,
      short && (theta === false ? !many : theta < 1),
      'αⱼ‖Aⱼ‖² ≤ 1, and for two blocks or back substitution with θ < 1',
    );
    const { penalty, ...sweep } = admmStages(state, solvers);
    return { ...sweep, correction: theta !== false && backSubstitute(state, solvers, theta), penalty };
  },
  variants: admmVariants,
});
