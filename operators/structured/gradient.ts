import { defineOperator } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { spaceOf } from '../../core/space.js';
import { differenceKernels } from '../../kernels/differences.js';
import { domainOf, domainOptions } from '../domain.js';
import { differenceProperties } from './difference-spectrum.js';
import { axesOf, stridesOf } from './grid.js';

export const gradientOptions = z.strictObject({
  edges: z
    .enum(['edge', 'periodic'])
    .default('edge')
    .describe("beyond the far edge lies a copy of it ('edge'), or the near edge ('periodic')"),
  ...domainOptions,
});

/**
 * The forward differences x[i + 1] − x[i] along every axis but colour, zero at the far edge unless periodic.
 * The result has the shape [axes, ...shape].
 *
 * @example gradient({ shape: [256, 256] }) // gives 2 × 256 × 256 values: down, then across
 */
export const gradient = defineOperator({
  name: 'gradient',
  summary: 'Forward differences along every axis, as in total variation.',
  options: gradientOptions,
  create({ edges, ...options }, context) {
    const domain = domainOf(options, context);
    const axes = [...axesOf(domain, context).keys()];
    const periodic = edges === 'periodic';
    const strides = context.workspace.allocateIndices(axes.length + 1);
    strides.set(stridesOf(domain));
    const kernels = context.workspace.load(differenceKernels);
    return {
      domain,
      range: spaceOf([axes.length, ...domain.shape], domain),
      properties: { ...differenceProperties(domain, axes, periodic), gradient: edges },
      apply: (out, x) => kernels.gradient(out, x, strides, periodic),
      adjoint: (out, y) => kernels.gradientAdjoint(out, y, strides, periodic),
    };
  },
});
