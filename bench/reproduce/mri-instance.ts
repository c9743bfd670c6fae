// The sparse MRI experiment of Li, Xu and Zhang, "Two-step fixed-point proximity algorithms for multi-block separable
// convex problems": the phantom from 17 radial lines, with the paper's weights, steps and stopping rule.
import type { SpecObject } from '../../core/contracts/plugin.js';
import { spaceOf } from '../../core/space.js';
import { psnr, sheppLogan } from '../../problems/imaging/pictures.js';
import { radialMask } from '../../problems/inverse/radial-mask.js';
import type { mriReconstruct } from '../../problems/inverse/index.js';
import { applied } from './instances.js';

const PEAK = 255;
const STEPS = [1 / 8, 0.999999, 0.999999];

export interface MriInstance {
  /** From 0 to 255. */
  readonly image: { data: Float64Array; shape: number[] };
  readonly data: Parameters<typeof mriReconstruct>[0];
  psnrOf(x: Float64Array): number;
}

/** @example mriReconstruct(mriInstance().data, { algorithm: MRI_METHODS['2SFPPA'], stop: multiplierSettles(5e-5) }) */
export function mriInstance(size = 256): MriInstance {
  const { data: phantom, shape } = sheppLogan(size);
  // The paper's differences run backwards and ours forwards, which is the same on the image turned by half a circle.
  const image = { data: phantom.map((value) => PEAK * value).reverse(), shape };
  const kspace = { data: applied('fft', image.data, spaceOf(shape)), shape, complex: true };
  return {
    image,
    data: { kspace, mask: radialMask({ size, lines: 17 }), real: true, tv: 3, wavelet: 0.5, form: 'dual' },
    psnrOf: (x) => psnr(x, image, { peak: PEAK }),
  };
}

/** The paper's method and its baselines, under its names. All these steps are longer than the proven ones. */
export const MRI_METHODS = {
  '2SFPPA': { use: 'two-step-fixed-point', penalty: 1, steps: STEPS },
  LADMM: { use: 'linearized-admm', penalty: 1, steps: STEPS, backSubstitution: false },
  LADMMG: { use: 'linearized-admm', penalty: 1, steps: STEPS, backSubstitution: 1 },
  JLADMM: { use: 'chambolle-pock', extrapolate: 'dual', step: 1, primalStep: 1 / 8 },
} satisfies Record<string, SpecObject>;

/** The paper's ε₂: the multiplier's relative change is below the tolerance. */
export function multiplierSettles(tolerance: number): SpecObject {
  return { use: 'relative-change', of: 'multiplier', tolerance };
}
