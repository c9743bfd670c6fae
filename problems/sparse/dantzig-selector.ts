import { option, z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { readSystem } from '../../plugins/losses/data.js';
import { defineProblem } from '../define.js';

/**
 * Minimises ‖x‖₁ subject to ‖A*(Ax − b)‖∞ ≤ λ (Candès and Tao). With `penalised` it minimises
 * λ‖x‖₁ + ‖A*(Ax − b)‖∞ instead, the form that NESTA can smooth.
 *
 * @example const { x } = await dantzigSelector({ A, b, lambda: 0.1 }).solve();
 */
export const dantzigSelector = defineProblem({
  name: 'dantzig-selector',
  summary: 'The Dantzig selector: ‖x‖₁ subject to ‖A*(Ax − b)‖∞ ≤ λ.',
  options: z.strictObject({
    A: option.operator().describe('the measurement matrix or operator'),
    b: option.array('vector').describe('the measurements'),
    lambda: z
      .number()
      .nonnegative()
      .describe('the bound on the correlations, or in the penalised form the weight of ‖x‖₁'),
    penalised: z.boolean().default(false).describe('minimise λ‖x‖₁ + ‖A*(Ax − b)‖∞'),
  }),
  create({ A, b, lambda, penalised }, context) {
    const { operator, target } = readSystem(A, b, context);
    const { domain } = operator;
    const correlations = context.allocate(domain.size);
    operator.adjoint(correlations, target.data);
    const adjoint = context.operator(builtIn('adjoint', { operator }), operator.range);
    const inner = penalised ? builtIn('linf') : builtIn('linf-ball', { radius: lambda });
    return {
      problem: {
        regularizer: builtIn('l1', { weight: penalised ? lambda : 1 }),
        composite: [
          {
            fn: builtIn('translate', { fn: inner, by: { ...domain, data: correlations } }),
            operator: builtIn('compose', { operators: [adjoint, operator] }),
          },
        ],
        shape: domain.shape,
        complex: domain.complex,
      },
    };
  },
});
