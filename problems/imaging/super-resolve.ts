import { option, z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { gridOf, onGrid } from '../../operators/domain.js';
import { gridSources } from '../../operators/structured/grid.js';
import { defineProblemWith } from '../define.js';
import { imageDefaults, imageOption, readImage, shaped, type ImageFields } from './image.js';
import { algorithmFor, priorFields, priorOf } from './prior.js';

/**
 * Minimises ½‖shrink(kernel ∗ x) − image‖² + λ TV(x), where x is `factor` times as long on each axis and shrink
 * takes the mean of each block. The blur reflects at the edges.
 *
 * @example const { x, shape } = await superResolve({ image, factor: 2, lambda: 0.001 }).solve();
 */
export const superResolve = defineProblemWith<ImageFields>()({
  name: 'super-resolve',
  summary: 'Enlarges an image and keeps its edges sharp: ½‖shrink(kernel ∗ x) − image‖² + λ TV(x).',
  options: z.strictObject({
    image: imageOption('the small signal, image or volume'),
    factor: z.int().positive().describe('how many times longer each axis becomes'),
    kernel: option.array().optional().describe('a blur of the large image, before its blocks are averaged'),
    ...priorFields,
  }),
  create({ factor, kernel, ...data }, context) {
    const image = readImage(data.image, 'image', context);
    const coarse = gridOf(image.space);
    const fine = coarse.map((length) => length * factor);
    const space = onGrid(fine, image.space);
    const start = context.allocate(space.size);
    const shrink = context.operator(builtIn('downsample', { factor }), space);
    shrink.adjoint(start, image.data);
    context.vector.scale(start, factor ** fine.length, start);
    const blur = kernel && context.operator(builtIn('convolution', { kernel, edges: 'reflect' }), space);
    const A = blur ? builtIn('compose', { operators: [shrink, blur] }) : shrink;
    const alpha =
      image.alpha &&
      Uint8ClampedArray.from(
        gridSources(coarse, fine, (_, at) => Math.floor(at / factor)),
        (pixel) => image.alpha![pixel],
      );
    return {
      ...imageDefaults({ space, alpha }),
      problem: {
        smooth: builtIn('least-squares', { A, b: shaped(image) }),
        ...priorOf(data, space, context),
      },
      algorithm: algorithmFor(data),
      start,
    };
  },
});
