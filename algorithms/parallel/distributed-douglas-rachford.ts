import { defineAlgorithm } from '../../core/algorithm.js';
import { z } from '../../core/schema.js';
import { adaptPenalty, sumResidual } from '../stages/blocks/multiplier.js';
import { naturalResidual } from '../stages/blocks/natural-residual.js';
import { rowNorm } from '../stages/blocks/norms.js';
import { blockState } from '../stages/blocks/state.js';
import { predict } from '../stages/blocks/sweep.js';
import { expectProven } from '../stages/momentum.js';
import { DEFAULT_PIECES, parallelOptions } from './jacobi.js';

/**
 * Hu, Xie, Cai and Han, "A distributed Douglas-Rachford splitting method for solving linear constrained
 * multi-block weakly convex problems": all blocks step along the natural residual of the optimality conditions,
 * by a computed length. It solves no linear system, and takes a set and a prox for each block.
 *
 * @example minimize({ blocks: [{ fn: 'l1', operator: A, set: box({ lower: 0, upper: 1 }) }], rhs }, { algorithm: 'distributed-douglas-rachford' })
 */
export const distributedDouglasRachford = defineAlgorithm({
  name: 'distributed-douglas-rachford',
  summary: 'All blocks in parallel with a computed step, for sets and weakly convex functions.',
  options: z.strictObject({
    ...parallelOptions,
    step: z.number().positive().optional().describe('β; 0.9/‖A‖ by default'),
    scale: z
      .number()
      .positive()
      .optional()
      .describe(
        "a factor κ on the objective; with a step it is 1 by default, and otherwise the penalty's rule finds it",
      ),
    relaxation: z.number().positive().default(1.3).describe('ρ'),
  }),
  state(context, setting, { step, scale, penalty, partition }) {
    if (scale !== undefined && step === undefined)
      throw context.invalid('scale needs a step; without one, give penalty, which is β/κ.');
    if (scale !== undefined && penalty !== undefined)
      throw context.invalid('give scale or penalty, not both, since the penalty is β/κ.');
    return blockState(DEFAULT_PIECES)(context, setting, {
      partition,
      penalty: penalty ?? (step && step / (scale ?? 1)),
    });
  },
  stages({ step, relaxation }, state) {
    const norm = rowNorm(state) || 1;
    const beta = step ?? 0.9 / norm;
    const weakness = Math.max(
      0,
      ...state.blocks.map(
        ({ fn }) => fn.properties?.weakConvexity ?? (fn.properties?.convex === false ? Infinity : 0),
      ),
    );
    const pull = (weakness * beta ** 2) / state.penalty;
    expectProven(
      state.context,
      beta * norm + pull < 1 && pull < 0.5 && relaxation < 2,
      'β(‖A‖ + κc₀) < 1, 2βκc₀ < 1 and ρ < 2, where c₀ is the weak convexity',
    );
    const { measure, move } = naturalResidual(state, beta, relaxation, norm);
    return { predict: predict(), measure, move, residual: sumResidual(), penalty: adaptPenalty(state) };
  },
});
