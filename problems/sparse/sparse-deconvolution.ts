import { option, z } from '../../core/schema.js';
import { spaceOf } from '../../core/space.js';
import { builtIn } from '../../core/spec.js';
import { spaceOfArray } from '../../core/arrays.js';
import { defineProblem } from '../define.js';
import { lambdaOption, sparsityFields } from '../regression/pose.js';

/**
 * Minimises ½‖kernel ∗ x − y‖² + λ‖x‖₁, where y is the `signal` or the `image`, and x has its shape.
 * (kernel ∗ x)ᵢ = Σⱼ kernelⱼ·x[i + c − j], with the centre c at ⌊length/2⌋ on each axis. The kernel is not normalised.
 *
 * @example const { x } = await sparseDeconvolution({ signal, kernel: [0.25, 0.5, 0.25], lambda: 0.01 }).solve();
 */
export const sparseDeconvolution = defineProblem({
  name: 'sparse-deconvolution',
  summary: 'Spikes or point sources behind a known blur: ½‖kernel ∗ x − y‖² + λ‖x‖₁.',
  options: z.strictObject({
    signal: option.array('vector').optional().describe('the blurred series'),
    image: option.array('image').optional().describe('the blurred image or volume, in place of a signal'),
    kernel: option.array().describe('the blur, with an axis for each axis of the data but colour'),
    lambda: lambdaOption,
    edges: z.enum(['periodic', 'zero', 'reflect']).default('periodic').describe('what x is beyond its edges'),
    nonnegative: sparsityFields.nonnegative,
  }),
  create({ signal, image, kernel, lambda, edges, nonnegative }, context) {
    const b = signal ?? image;
    if (!b || (signal && image)) throw context.invalid('give either a signal or an image.');
    const { data, space: given } = context.array(b, signal ? 'signal' : 'image');
    const complex = given.complex || spaceOfArray(kernel, 'kernel').complex;
    const space = spaceOf(given.shape, { complex, channels: given.channels });
    const A = context.operator(builtIn('convolution', { kernel, edges }), space);
    return {
      problem: {
        smooth: builtIn('least-squares', { A, b: { data, ...given } }),
        regularizer: builtIn('l1', { weight: lambda, nonnegative }),
      },
      tolerance: image && 1e-4,
    };
  },
});
