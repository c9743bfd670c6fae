import { defineAlgorithm } from '../../core/algorithm.js';
import type { CompositeModel } from '../../core/contracts/problem.js';
import { z } from '../../core/schema.js';
import { consensusForm } from '../forms/consensus.js';
import { partitionOption } from '../forms/partition.js';
import { penaltyOption } from '../stages/balance.js';
import { BlockState, defaultPenaltyOf } from '../stages/blocks/state.js';
import { blockSolvers } from '../stages/blocks/sweep.js';
import { admmStages, admmVariants } from './admm.js';

/**
 * ADMM on Σ fᵢ(xᵢ) + g(z) subject to xᵢ = z, where fᵢ is the loss on one part of the rows: the parts are solved
 * apart, and z⁺ = prox_{g/(Nβ)}(mean(xᵢ + yᵢ/β)).
 *
 * @example sparseLogistic(data, { algorithm: consensusAdmm({ partition: 4 }) })
 */
export const consensusAdmm = defineAlgorithm({
  name: 'consensus-admm',
  summary: 'ADMM on a regression whose rows are split into parts that must agree.',
  options: z.strictObject({ penalty: penaltyOption(), partition: partitionOption('rows') }),
  needs: { smooth: ['gradient'], regularizer: ['prox'] },
  state(context, setting, { penalty, partition }) {
    const form = consensusForm(setting.model as CompositeModel, partition, context);
    return new BlockState(context, setting, form, penalty ?? defaultPenaltyOf(setting, 'residual-balancing'));
  },
  stages: (_, state) => admmStages(state, blockSolvers(state, undefined)),
  variants: (options, state) => ({ ...admmVariants(options, state), linearization: undefined }),
});
