import { defineAlgorithm } from '../../core/algorithm.js';
import { DEFAULT_PARTS } from '../../core/partition.js';
import { z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { partitionOption } from '../forms/partition.js';
import { penaltyOption } from '../stages/balance.js';
import { adaptPenalty, adoptPull, stretchPull, sumResidual } from '../stages/blocks/multiplier.js';
import { squaredNorms } from '../stages/blocks/norms.js';
import { blockState } from '../stages/blocks/state.js';
import { blockSolvers, forEachBlock, perBlockOption, predict, sweep } from '../stages/blocks/sweep.js';
import { extrapolateState, fixedPointVariants, relaxState } from '../stages/fixed-point.js';
import { expectProven, momentumOption } from '../stages/momentum.js';

/**
 * Li, Chen and Sun, "Inertial proximal ADMM for separable multi-block convex optimizations and compressive affine
 * phase retrieval": inertia on the whole state, the first block, the multiplier, then all other blocks in
 * parallel. With `relaxation` in place of inertia it is Wang and Song's twisted ADMM.
 *
 * @example basisPursuit({ A, b }, { algorithm: inertialProximalAdmm({ inertia: 0, relaxation: 1.5 }) })
 */
export const inertialProximalAdmm = defineAlgorithm({
  name: 'inertial-proximal-admm',
  summary: 'Inertial ADMM for many blocks: one block, the multiplier, then the rest in parallel.',
  options: z.strictObject({
    penalty: penaltyOption(),
    inertia: momentumOption("α, or a rule such as 'summable'; 0.25 by default, or 0 with relaxation"),
    relaxation: z.number().positive().optional().describe('the ω of the twisted method'),
    proximal: z
      .enum(['linearized', 'standard'])
      .default('linearized')
      .describe('one prox for each block, or exact solves damped by (β/η)I'),
    steps: perBlockOption(
      'η; 0.99 of its proven bound by default, and for two standard blocks no damping at all',
    ),
    partition: partitionOption('unknowns'),
  }),
  state: blockState(DEFAULT_PARTS.columns),
  stages({ relaxation, inertia = relaxation === undefined ? 0.25 : 0, proximal, ...given }, state) {
    const { share, context } = state;
    const standard = proximal === 'standard';
    const bounds = squaredNorms(state).map(
      (square, i) => square * (share.first + i === 0 ? Number(!standard) : share.total - (standard ? 2 : 1)),
    );
    const steps = forEachBlock(state, 'steps', given.steps ?? 0).map((step, i) => step || 0.99 / bounds[i]);
    expectProven(
      context,
      steps.every((step, i) => !(step * bounds[i] > 1.003)),
      'η₁‖A₁‖² < 1 and ηⱼ‖Aⱼ‖² < 1/(l − 1) when linearized, or 1/(l − 2) when standard',
    );
    const solvers = blockSolvers(state, undefined, (i) =>
      standard ? builtIn('exact') : builtIn('linearized', { step: steps[i] }),
    );
    const prepare: Parameters<typeof sweep>[2]['prepare'] = (step, i) =>
      void (step.damping = standard ? step.penalty / steps[i] : 0);
    return {
      relaxation: relaxation !== undefined && relaxState(state, relaxation),
      inertia: inertia !== 0 && extrapolateState(state, inertia),
      predict: predict(),
      first: sweep(state, solvers, { range: [0, 1], feedback: 1, prepare }),
      dual: adoptPull(),
      reflect: stretchPull(2),
      rest: sweep(state, solvers, { range: [1], feedback: 0, prepare }),
      residual: sumResidual(),
      penalty: adaptPenalty(state),
    };
  },
  variants: fixedPointVariants,
});
