import { defineAlgorithm } from '../../core/algorithm.js';
import { z } from '../../core/schema.js';
import { sweepUnitaryBlocks, UnitaryBlockState } from './block-sweep.js';

/**
 * Block coordinate descent on ½‖Σ Aⱼxⱼ − b‖² + g(x), for a union of bases with Aⱼ*Aⱼ = cⱼ·I and a separable g:
 * xⱼ ← prox_{g/cⱼ}(Aⱼ*(b − Σ_{m≠j} Aₘxₘ)/cⱼ) for each j in turn. Another smooth loss is replaced at each block by
 * the quadratic that lies above it.
 *
 * @example lasso({ A: hstack({ operators: ['identity', 'dct'], shapes: [[n], [n]] }), b, lambda }, { algorithm: 'block-cd' })
 */
export const blockCd = defineAlgorithm({
  name: 'block-cd',
  summary: 'Block coordinate descent over a union of orthogonal bases, for a separable penalty.',
  options: z.strictObject({}),
  needs: { smooth: ['gradient', 'lipschitz'], regularizer: ['entry-prox'] },
  state: (context, setting) => new UnitaryBlockState(context, setting),
  stages: (_, state) => ({ sweep: sweepUnitaryBlocks(state) }),
});
