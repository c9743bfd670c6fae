import { option, z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { defineProblemWith } from '../define.js';
import { imageDefaults, imageOption, readImage, shaped, type ImageFields } from './image.js';
import { algorithmFor, priorFields, priorOf } from './prior.js';

/**
 * Minimises ½‖kernel ∗ x − image‖² + λ TV(x). The kernel's centre is at ⌊length/2⌋ on each axis.
 *
 * @example const { x } = await deblur({ image, kernel: [[0.25, 0.5, 0.25]], lambda: 0.001 }).solve();
 */
export const deblur = defineProblemWith<ImageFields>()({
  name: 'deblur',
  summary: 'Undoes a known blur: ½‖kernel ∗ x − image‖² + λ TV(x).',
  options: z.strictObject({
    image: imageOption('the blurred signal, image or volume'),
    kernel: option.array().describe('the blur, used as it is; its weights usually sum to 1'),
    edges: z
      .enum(['reflect', 'periodic', 'zero'])
      .default('reflect')
      .describe('what the blur saw beyond the image'),
    ...priorFields,
  }),
  create({ kernel, edges, ...data }, context) {
    const image = readImage(data.image, 'image', context);
    const A = context.operator(builtIn('convolution', { kernel, edges }), image.space);
    return {
      ...imageDefaults(image),
      problem: {
        smooth: builtIn('least-squares', { A, b: shaped(image) }),
        ...priorOf(data, image.space, context),
      },
      // The cosine transform diagonalises the gradient too, so ADMM then has an exact and cheap linear solve.
      algorithm: algorithmFor(data, A.properties?.normal?.basis === 'cosine' ? 'admm' : 'chambolle-pock'),
      start: image.data,
    };
  },
});
