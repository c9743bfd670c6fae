import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Basis, Operator, OperatorProperties } from '../../core/contracts/operator.js';
import { defineOperator } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { entryCount, spaceText } from '../../core/space.js';
import { TRANSFORMS } from '../../core/transforms.js';
import { isSymmetric, type ConvolutionKernel } from '../../kernels/transforms/convolution-kernel.js';
import { planConvolution } from '../../kernels/transforms/convolution.js';
import { spatialShape } from '../../kernels/transforms/layout.js';
import { domainOptions } from '../domain.js';
import { transformDomain } from './domain.js';

/** The properties of an operator A that a basis U diagonalises, from its eigenvalues U·A·U*·1. */
function diagonalProperties(
  basis: Basis,
  domain: Space,
  apply: Operator['apply'],
  context: Context,
): OperatorProperties {
  const transform = context.service(TRANSFORMS)(basis, domain);
  const parts = transform.range.complex ? 2 : 1;
  const scope = context.workspace.scope();
  const coefficients = scope.allocate(transform.range.size);
  const [probe, image] = [0, 1].map(() => scope.allocate(domain.size));
  for (let i = 0; i < coefficients.length; i += parts) coefficients[i] = 1;
  transform.inverse(probe, coefficients);
  apply(image, probe);
  transform.forward(coefficients, image);
  const squared = new Float64Array(entryCount(domain));
  for (let i = 0; i < coefficients.length; i++) squared[Math.floor(i / parts)] += coefficients[i] ** 2;
  scope.release();
  return {
    norm: Math.sqrt(context.vector.maxAbs(squared)),
    normal: { basis, eigenvalues: () => squared.slice() },
  };
}

/** With zero edges ‖A‖ ≤ Σ|weights|, which is close when they have one sign and the edges are a small part. */
function zeroEdgeProperties(kernel: ConvolutionKernel, domain: Space, context: Context): OperatorProperties {
  const oneSign = kernel.data.every((weight) => weight >= 0) || kernel.data.every((weight) => weight <= 0);
  const small = kernel.shape.every((length, axis) => 8 * (length - 1) <= domain.shape[axis]);
  return !kernel.complex && oneSign && small ? { norm: context.vector.sumAbs(kernel.data) } : {};
}

/**
 * yᵢ = Σⱼ kernelⱼ·x[i + c − j] for each colour, where the centre c is ⌊length/2⌋ on each axis of the kernel. The
 * output has the input's shape. Small, sparse and separable kernels are applied directly, the others by FFT.
 *
 * A*A is diagonal in the Fourier basis with periodic edges, and in the cosine basis with reflecting edges and
 * a kernel that is symmetric along each axis; linear systems in it are then solved exactly.
 *
 * @example convolution({ kernel: [[1, 2, 1], [2, 4, 2], [1, 2, 1]], edges: 'reflect', shape: [480, 640] })
 */
export const convolution = defineOperator({
  name: 'convolution',
  summary: 'Convolution with a kernel, with periodic, zero or reflecting edges',
  options: z.strictObject({
    ...domainOptions,
    kernel: option.array().describe('the weights, with an axis for each axis of the input but colour'),
    edges: z
      .enum(['periodic', 'zero', 'reflect'])
      .default('periodic')
      .describe('what lies beyond the input; reflection repeats the edge sample'),
  }),
  create(options, context) {
    const { edges } = options;
    const domain = transformDomain(options, context);
    const { data, space } = context.array(options.kernel, 'kernel');
    const axes = spatialShape(domain).length;
    if (space.shape.length !== axes || space.channels) {
      throw context.invalid(
        `the kernel is ${spaceText(space)}, but the input (${spaceText(domain)}) needs one with ${axes} ${axes === 1 ? 'axis' : 'axes'} and no colour. Give the input's shape, and set channels if its last axis is colour.`,
      );
    }
    if (space.complex && !domain.complex) {
      throw context.invalid(
        `the kernel is complex, but the input (${spaceText(domain)}) is real. Set complex.`,
      );
    }
    const kernel = { data, shape: space.shape, complex: space.complex };
    const { method, apply, adjoint } = planConvolution(context.workspace, domain, kernel, edges);
    context.note('method', method);
    let properties: OperatorProperties = {};
    if (edges === 'periodic') properties = diagonalProperties('fourier', domain, apply, context);
    else if (edges === 'zero') properties = zeroEdgeProperties(kernel, domain, context);
    else if (isSymmetric(kernel)) properties = diagonalProperties('cosine', domain, apply, context);
    return { domain, range: domain, properties, apply, adjoint };
  },
});
