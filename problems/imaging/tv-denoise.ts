import type { Context } from '../../core/contracts/context.js';
import type { PosedProblem } from '../../core/contracts/problem.js';
import { z } from '../../core/schema.js';
import { tvGrid, tvKernels } from '../../kernels/tv-sweep.js';
import { gridOf } from '../../operators/domain.js';
import { squaredDistance } from '../../plugins/losses/squared-distance.js';
import { isRealLine } from '../../plugins/penalties/tv-1d.js';
import { defineProblemWith } from '../define.js';
import { imageDefaults, imageOption, readImage, type Image, type ImageFields } from './image.js';
import { lineSolver } from './line.js';
import { isTotalVariation, priorFields, priorOf, type PriorData } from './prior.js';

/** The objective, and the dual value ⟨∇*y, image⟩ − ½‖∇*y‖² of a y scaled into |y| ≤ λ, without scratch images. */
function fusedCertificate(
  { lambda, isotropic = true }: PriorData,
  image: Image,
  context: Context,
): Pick<PosedProblem, 'objective' | 'lowerBound'> {
  const grid = tvGrid(context.workspace, image.space.shape, isotropic);
  const kernels = context.workspace.load(tvKernels);
  return {
    objective(x) {
      kernels.variation(x, grid);
      return 0.5 * context.vector.squaredDistance(x, image.data) + lambda * grid.work[0];
    },
    lowerBound({ multiplier }) {
      if (!multiplier) return 0;
      kernels.dualSums(multiplier, image.data, grid);
      const [product, pulls, squaredRadius] = grid.work;
      const scale = squaredRadius > lambda ** 2 ? lambda / Math.sqrt(squaredRadius) : 1;
      return scale * product - 0.5 * scale ** 2 * pulls;
    },
  };
}

/** What the shape of the image allows beyond the generic algorithm and certificate. */
function shortcuts(data: PriorData, image: Image, context: Context): Partial<PosedProblem> {
  const { space } = image;
  if (!isTotalVariation(data)) return { start: image.data };
  if (isRealLine(space)) return lineSolver({ lambda: 0, lambdaFuse: data.lambda }, undefined, image, context);
  return gridOf(space).length === 2 && !(data.coupled && space.channels)
    ? fusedCertificate(data, image, context)
    : {};
}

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
      ...shortcuts(data, image, context),
    };
  },
});
