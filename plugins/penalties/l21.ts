import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import type { Context } from '../../core/contracts/context.js';
import { spaceText } from '../../core/space.js';
import { penaltyKernels, type GroupLayout } from '../../kernels/penalties.js';
import { dualBall } from './dual-ball.js';

const product = (lengths: readonly number[]): number => lengths.reduce((count, length) => count * length, 1);

function layoutOf({ space, invalid }: Context, axis: number, channels: boolean): GroupLayout {
  const axes = channels ? space.shape.slice(0, -1) : space.shape;
  if (axis >= axes.length) {
    throw invalid(
      `axis is ${axis}, but it must be below ${axes.length} for ${spaceText(space)} values` +
        `${channels ? ' whose last axis is colour' : ''}. Choose an earlier axis, or give the variable its shape.`,
    );
  }
  return {
    outer: product(axes.slice(0, axis)),
    length: axes[axis],
    inner: product(axes.slice(axis + 1)),
    run: space.size / product(axes),
  };
}

/**
 * f(x) = weight·Σ ‖x[…, :, …]‖₂, the sum of the 2-norms along one axis. On the output of the `gradient`
 * operator it is isotropic total variation; on a matrix, `axis: 1` makes whole rows vanish.
 *
 * @example evaluate(l21({ axis: 0 }), [[3, 0], [4, 1]]); // 6
 */
export const l21 = defineProx({
  name: 'l21',
  summary: 'The sum of the 2-norms along one axis',
  options: z.strictObject({
    weight: option.weight(),
    axis: z.int().nonnegative().default(0).describe('the axis along which each 2-norm runs'),
    channels: z
      .boolean()
      .default(false)
      .describe('each 2-norm also runs along the last axis, as in colour TV'),
  }),
  properties: { convex: true, complex: true },
  create: ({ weight, axis, channels }, context) => {
    const { vector } = context;
    const kernels = context.workspace.load(penaltyKernels);
    const layout = layoutOf(context, axis, channels);
    const norms = context.allocate(layout.outer * layout.inner);
    const normsOf = (x: Float64Array): Float64Array => {
      kernels.groupNorms(norms, x, layout);
      return norms;
    };
    return {
      value: (x) => weight * vector.sumAbs(normsOf(x)),
      prox: (out, x, step) => kernels.splitGroups(out, x, step * weight, true, layout),
      conjugate: {
        ...dualBall(weight, (y) => vector.maxAbs(normsOf(y))),
        prox: (out, y) => kernels.splitGroups(out, y, weight, false, layout),
      },
      pointwiseNorm: axis === 0 && !channels && !context.space.complex ? { weight } : undefined,
    };
  },
});
