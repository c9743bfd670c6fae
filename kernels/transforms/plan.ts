import { vectorKernels } from '../vector.js';
import type { Workspace } from '../workspace.js';
import { planCosine } from './cosine.js';
import { planFourier } from './fourier.js';
import { planHadamard } from './hadamard.js';
import type { Layout, TransformPlan } from './layout.js';
import { spectrumKernels } from './spectrum-kernels.js';

/**
 * Plans a unitary transform along every axis but colour, in memory proportional to the array's. The
 * Walsh-Hadamard transform throws a `RangeError` unless every length is a power of two.
 *
 * @example
 * const dct = planTransform(workspace, 'cosine', { shape: [8, 8], complex: false, channels: false });
 * dct.forward(coefficients, image);
 */
export function planTransform(
  workspace: Workspace,
  basis: 'fourier' | 'cosine' | 'hadamard',
  layout: Layout,
): TransformPlan {
  if (basis === 'fourier') return planFourier(workspace, layout);
  const { forward, inverse } = (basis === 'cosine' ? planCosine : planHadamard)(workspace, layout);
  const { weigh } = workspace.load(spectrumKernels);
  const { multiply } = workspace.load(vectorKernels);
  return {
    forward,
    inverse,
    filter(out, x, gains) {
      forward(out, x);
      if (layout.complex) weigh(out, gains);
      else multiply(out, out, gains);
      inverse(out, out);
    },
  };
}
