import { defineAlgorithm } from '../../core/algorithm.js';
import { z } from '../../core/schema.js';
import { blockState } from '../stages/blocks/state.js';
import { admmOptions, admmSolvers, admmStages, admmVariants, expectProvenSweep } from './admm.js';

/**
 * Deng, "Generalizations of the Alternating Direction Method of Multipliers for Large-Scale and Distributed
 * Optimization": ADMM with a proximal term ½‖u − x‖²_P on each block, which its solver chooses (exact,
 * linearized, gradient or metric), and the dual step γβ. Put the less exact block second.
 *
 * @example minimize({ blocks, rhs }, { algorithm: generalizedAdmm({ solver: ['exact', 'gradient'], dualFactor: 0.9 }) })
 */
export const generalizedAdmm = defineAlgorithm({
  name: 'generalized-admm',
  summary: 'ADMM with a choice of solver for each block and a longer or shorter dual step.',
  options: z.strictObject({ ...admmOptions, dualFactor: z.number().positive().default(1).describe('γ') }),
  state: blockState('exact'),
  stages({ solver, dualFactor }, state) {
    const solvers = admmSolvers(state, solver);
    expectProvenSweep(state, solvers, dualFactor);
    return admmStages(state, solvers, dualFactor);
  },
  variants: admmVariants,
});
