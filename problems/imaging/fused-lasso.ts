import { option, z } from '../../core/schema.js';
import { spaceText } from '../../core/space.js';
import { builtIn } from '../../core/spec.js';
import { readSystem } from '../../plugins/losses/data.js';
import { isRealLine } from '../../plugins/penalties/tv-1d.js';
import { defineProblem } from '../define.js';
import { lambdaOption } from '../regression/pose.js';
import { shaped } from './image.js';
import { lineSolver } from './line.js';

/**
 * Minimises ½‖Ax − b‖² + λ‖x‖₁ + λ_fuse Σ|xᵢ₊₁ − xᵢ|, whose answer is sparse and constant in stretches.
 *
 * @example const { x } = await fusedLasso({ b: [0, 3, 3], lambda: 1, lambdaFuse: 1 }).solve(); // [0, 1.5, 1.5]
 */
export const fusedLasso = defineProblem({
  name: 'fused-lasso',
  summary: 'Sparse, piecewise constant regression: ½‖Ax − b‖² + λ‖x‖₁ + λ_fuse Σ|xᵢ₊₁ − xᵢ|.',
  options: z.strictObject({
    A: option
      .operator()
      .optional()
      .describe('the data, one row for each observation; the identity by default'),
    b: option.array('vector').describe('the response'),
    lambda: lambdaOption,
    lambdaFuse: z.number().nonnegative().describe('the weight of the differences between neighbours'),
  }),
  create({ A, b, lambda, lambdaFuse }, context) {
    const { operator, target } =
      A === undefined ? { operator: undefined, target: context.array(b, 'b') } : readSystem(A, b, context);
    const space = operator?.domain ?? target.space;
    if (!isRealLine(space))
      throw context.invalid(
        `x must be a real vector, but would be ${spaceText(space)}. For an image use tvDenoise.`,
      );
    const differences = builtIn('difference', { axis: space.shape.indexOf(space.size) });
    return {
      problem: {
        smooth: builtIn('least-squares', { A: operator, b: shaped(target) }),
        regularizer: builtIn('l1', { weight: lambda }),
        composite: [{ fn: builtIn('l1', { weight: lambdaFuse }), operator: differences }],
      },
      ...lineSolver({ lambda, lambdaFuse }, operator, target, context),
    };
  },
});
