import { z } from '../../core/schema.js';
import { squaredDistance } from '../../plugins/losses/squared-distance.js';
import { defineProblemWith } from '../define.js';
import { imageDefaults, imageOption, readImage, type ImageFields } from './image.js';
import { priorFields, priorOf } from './prior.js';

/**
 * Minimises ½‖x − image‖² + λ TV(x) for a signal, a grey or colour image, or a volume. TV takes forward
 * differences, which are zero at the far edge.
 *
 * @example const { x } = await tvDenoise({ image: [0, 1], lambda: 0.25 }).solve(); // [0.25, 0.75]
 */
export const tvDenoise = defineProblemWith<ImageFields>()({
  name: 'tv-denoise',
  summary: 'Removes noise and keeps edges: ½‖x − image‖² + λ TV(x).',
  options: z.strictObject({ image: imageOption('the noisy signal, image or volume'), ...priorFields }),
  create(data, context) {
    const image = readImage(data.image, 'image', context);
    return {
      ...imageDefaults(image),
      // The spec 'least-squares' would copy the image a second time.
      problem: { smooth: squaredDistance(image, 1, context), ...priorOf(data, image.space, context) },
      start: image.data,
    };
  },
});
