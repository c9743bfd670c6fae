import { defineOperator } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { spaceOf } from '../../core/space.js';
import { TRANSFORMS } from '../../core/transforms.js';
import { product, spatialShape, valuesPerPoint, wrap } from '../../kernels/transforms/layout.js';
import { domainOptions } from '../domain.js';
import { transformDomain } from './domain.js';
import { isometryProperties } from './unitary.js';

const DEFAULT_WINDOW = 64;

/** For each position in the window and each frame: the sample there, and its weight. */
function tightWindows(length: number, window: number, hop: number, frames: number) {
  const samples = new Int32Array(window * frames);
  const weights = new Float64Array(samples.length);
  const coverage = new Float64Array(length);
  for (let j = 0, i = 0; j < window; j++) {
    const weight = Math.sin((Math.PI * (j + 0.5)) / window);
    for (let frame = 0; frame < frames; frame++, i++) {
      samples[i] = wrap(frame * hop + j - (window >> 1), length);
      weights[i] = weight;
      coverage[samples[i]] += weight ** 2;
    }
  }
  // The squared weights of each sample then sum to 1, even where the hop does not divide the length.
  return { samples, weights: weights.map((weight, i) => weight / Math.sqrt(coverage[samples[i]])) };
}

/**
 * The short-time Fourier analysis G of a periodic 1-D signal, scaled to a Parseval frame: G*G = I. Frame f is
 * centred on sample f·hop, has a sine window, and goes through the unitary DFT. The range is complex, with
 * `window` frequencies by ⌈n/hop⌉ frames (by colour, if any).
 *
 * @example gabor({ shape: [4096], window: 256, hop: 64 }) // 256 × 64 coefficients
 */
export const gabor = defineOperator({
  name: 'gabor',
  summary: 'A Parseval frame of windowed Fourier atoms, for 1-D signals',
  options: z.strictObject({
    ...domainOptions,
    window: z
      .int()
      .positive()
      .optional()
      .describe(`the samples in a frame; by default ${DEFAULT_WINDOW}, or all of a shorter signal`),
    hop: z
      .int()
      .positive()
      .optional()
      .describe('the samples between frames; by default a quarter of the window'),
  }),
  create(options, context) {
    const domain = transformDomain(options, context);
    const shape = spatialShape(domain);
    const length = product(shape);
    if (!shape.includes(length)) {
      throw context.invalid(
        `the input must be a 1-D signal, but its shape is ${shape.join(' × ')}. For several signals, make them the last axis and set channels.`,
      );
    }
    const { window = Math.min(DEFAULT_WINDOW, length), hop = Math.ceil(window / 4) } = options;
    if (window > length)
      throw context.invalid(`window is ${window}, but must not exceed the signal's ${length} samples.`);
    if (hop > window)
      throw context.invalid(
        `hop is ${hop}, which skips samples; it must not exceed the window of ${window}.`,
      );
    const frames = Math.ceil(length / hop);
    const { samples, weights } = tightWindows(length, window, hop, frames);
    const colours = domain.shape.slice(shape.length);
    const range = spaceOf([window, frames, ...colours], { complex: true, channels: domain.channels });
    // Frames pass for colours, so that one transform takes them all.
    const stack = spaceOf([window, frames * product(colours)], { complex: domain.complex, channels: true });
    const transform = context.service(TRANSFORMS)('fourier', stack);
    const windowed = context.allocate(stack.size);
    const point = valuesPerPoint(domain);
    return {
      domain,
      range,
      properties: isometryProperties(domain, range),
      apply(out, x) {
        for (let part = 0; part < point; part++) {
          for (let i = 0; i < samples.length; i++)
            windowed[i * point + part] = weights[i] * x[samples[i] * point + part];
        }
        transform.forward(out, windowed);
      },
      adjoint(out, y) {
        transform.inverse(windowed, y);
        out.fill(0);
        for (let part = 0; part < point; part++) {
          for (let i = 0; i < samples.length; i++)
            out[samples[i] * point + part] += weights[i] * windowed[i * point + part];
        }
      },
    };
  },
});
