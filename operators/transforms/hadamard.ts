import { defineOperator } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { AllocationError } from '../../kernels/workspace.js';
import { domainOptions } from '../domain.js';
import { transformDomain } from './domain.js';
import { unitaryOperator } from './unitary.js';

/**
 * The orthonormal Walsh-Hadamard transform in Sylvester's order, along every axis but colour:
 * yₖ = Σⱼ (−1)^(bits shared by j and k)·xⱼ/√n. It is its own inverse. Lengths must be powers of two.
 *
 * @example hadamard({ shape: [1024] })
 */
export const hadamard = defineOperator({
  name: 'hadamard',
  summary: 'The orthonormal Walsh-Hadamard transform, for lengths that are powers of two',
  options: z.strictObject(domainOptions),
  create(options, context) {
    try {
      return unitaryOperator('hadamard', transformDomain(options, context), false, context);
    } catch (error) {
      const isUnfitLength = error instanceof RangeError && !(error instanceof AllocationError);
      throw isUnfitLength ? context.invalid(`${error.message}.`) : error;
    }
  },
});
