import { option, z } from '../../core/schema.js';
import { spaceText } from '../../core/space.js';
import { builtIn } from '../../core/spec.js';
import { gridOf, onGrid } from '../../operators/domain.js';
import { radonOptions } from '../../operators/structured/radon.js';
import { defineProblemWith } from '../define.js';
import { imageDefaults, imageOption, readImage, shaped, type ImageFields } from './image.js';
import { algorithmFor, priorFields, priorOf } from './prior.js';

const scanner = radonOptions.pick({ geometry: true, spacing: true, sourceDistance: true, fanAngle: true });

/**
 * Minimises ½‖Rx − sinogram‖² + λ TV(x) over x ≥ 0, where R is the `radon` operator of a parallel or fan beam.
 *
 * @example const { x } = await ctReconstruct({ sinogram, shape: [256, 256], geometry: 'fan', lambda: 0.5 }).solve();
 */
export const ctReconstruct = defineProblemWith<ImageFields>()({
  name: 'ct-reconstruct',
  summary: 'Tomography from few views: ½‖Rx − sinogram‖² + λ TV(x) over x ≥ 0.',
  options: z.strictObject({
    sinogram: imageOption(
      'the line integrals, in pixel lengths: a row for each view and a column for each detector',
    ),
    shape: option.shape().describe('the rows and columns of the image'),
    angles: option
      .array('vector')
      .optional()
      .describe('the views, in radians; by default spread over half a turn, or a whole turn for a fan'),
    ...scanner.shape,
    nonnegative: z.boolean().default(true).describe('require x ≥ 0'),
    ...priorFields,
  }),
  create(data, context) {
    const { shape, geometry, spacing, sourceDistance, fanAngle } = data;
    const sinogram = readImage(data.sinogram, 'sinogram', context);
    const [views, detectors] = sinogram.space.shape;
    if (gridOf(sinogram.space).length !== 2)
      throw context.invalid(`sinogram is ${spaceText(sinogram.space)}, but must be views × detectors.`);
    if (shape.length !== 2)
      throw context.invalid(`shape is [${shape.join(', ')}], but must be [rows, columns].`);
    const angles = data.angles && [...context.array(data.angles, 'angles').data];
    if (angles && angles.length !== views) {
      throw context.invalid(
        `there are ${angles.length} angles, but the sinogram (${spaceText(sinogram.space)}) has ${views} rows. It needs a row for each view.`,
      );
    }
    const space = onGrid(shape, sinogram.space);
    const rays = { angles: angles ?? views, detectors, geometry, spacing, sourceDistance, fanAngle };
    const A = context.operator(builtIn('radon', rays), space);
    const prior = priorOf(data, space, context);
    const set = builtIn('nonnegative');
    const constraint = prior.regularizer ? { composite: [{ fn: set }] } : { regularizer: set };
    return {
      ...imageDefaults({
        space,
        alpha: sinogram.alpha && new Uint8ClampedArray(shape[0] * shape[1]).fill(255),
      }),
      problem: {
        smooth: builtIn('least-squares', { A, b: shaped(sinogram) }),
        ...prior,
        ...(data.nonnegative && constraint),
      },
      algorithm: algorithmFor(data),
    };
  },
});
