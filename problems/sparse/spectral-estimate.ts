import type { Spec } from '../../core/contracts/plugin.js';
import { option, z } from '../../core/schema.js';
import { spaceText } from '../../core/space.js';
import { builtIn } from '../../core/spec.js';
import { defineProblemWith } from '../define.js';
import { lambdaOption } from '../regression/pose.js';

const OVERSAMPLING = 4;

/** The sinusoids in use, by increasing frequency. One that lies between grid points shows as its neighbours. */
export interface SpectralLines {
  /** In cycles per unit of time: from 0 to sampleRate/2 for a real signal, and from −sampleRate/2 for a complex one. */
  readonly frequencies: Float64Array;
  /** The penalty lowers each by about λ/Σdₜ², and by twice that for a real signal. */
  readonly amplitudes: Float64Array;
  /** In radians, at the first sample. */
  readonly phases: Float64Array;
}

/** x ↦ (exp(−decay·t)·Σₖ xₖ·exp(2πi·kt/grid))ₜ for t = 0 … samples − 1. */
function sinusoids(samples: number, grid: number, decay: number): Spec {
  const indices = Int32Array.from({ length: samples }, (_, t) => t);
  const values = Float64Array.from(indices, (t) => Math.sqrt(grid) * Math.exp(-decay * t));
  const operators = [
    builtIn('diagonal', { values }),
    builtIn('select', { indices }),
    builtIn('fft', { inverse: true }),
  ];
  return builtIn('compose', { operators, shape: [grid], complex: true });
}

function linesOf(x: Float64Array, complex: boolean, sampleRate: number): SpectralLines {
  const grid = x.length / 2;
  const lines: { frequency: number; real: number; imaginary: number }[] = [];
  const first = complex ? -Math.floor(grid / 2) : 0;
  for (let k = first; complex ? k < first + grid : 2 * k <= grid; k++) {
    const [own, opposite] = [2 * ((grid + k) % grid), 2 * ((grid - k) % grid)];
    // The real part of the model joins each frequency with its opposite.
    const paired = !complex && own !== opposite;
    const real = x[own] + (paired ? x[opposite] : 0);
    const imaginary = complex ? x[own + 1] : x[own + 1] - x[opposite + 1];
    if (real !== 0 || imaginary !== 0) lines.push({ frequency: (sampleRate * k) / grid, real, imaginary });
  }
  return {
    frequencies: Float64Array.from(lines, ({ frequency }) => frequency),
    amplitudes: Float64Array.from(lines, ({ real, imaginary }) => Math.hypot(real, imaginary)),
    phases: Float64Array.from(lines, ({ real, imaginary }) => Math.atan2(imaginary, real)),
  };
}

/**
 * Minimises ½ Σₜ |dₜ Σₖ xₖ·exp(2πi·kt/N) − signalₜ|² + λ Σₖ |xₖ| over complex x, where dₜ = exp(−decay·t/sampleRate)
 * and N is `gridSize`. The events list the sinusoids that x uses:
 * amplitude·dₜ·cos(2π·frequency·t/sampleRate + phase) for a real signal, and the same with exp(i·) for a complex one.
 *
 * @example const { frequencies, amplitudes } = await spectralEstimate({ signal, lambda: 2, sampleRate: 8000 }).solve();
 */
export const spectralEstimate = defineProblemWith<SpectralLines>()({
  name: 'spectral-estimate',
  summary: 'A few sinusoids that explain a signal, from a grid finer than its DFT: ½‖Ax − signal‖² + λ‖x‖₁.',
  options: z.strictObject({
    signal: option.array('vector').describe('evenly spaced samples, real or complex'),
    lambda: lambdaOption,
    gridSize: z
      .int()
      .positive()
      .optional()
      .describe(
        `the number of frequencies; by default the least power of two that is ${OVERSAMPLING} times the samples or more`,
      ),
    decay: z
      .number()
      .nonnegative()
      .default(0)
      .describe('the rate at which every sinusoid dies away, per unit of time'),
    sampleRate: z.number().positive().default(1).describe('the samples in one unit of time'),
  }),
  create({ signal, lambda, gridSize, decay, sampleRate }, context) {
    const { data, space } = context.array(signal, 'signal');
    const samples = Math.max(...space.shape);
    if (space.shape.filter((length) => length > 1).length > 1)
      throw context.invalid(
        `signal has shape ${spaceText(space)}, but must be one series. Give one row or column.`,
      );
    const grid = gridSize ?? 2 ** Math.ceil(Math.log2(OVERSAMPLING * samples));
    if (grid < samples)
      throw context.invalid(`gridSize is ${grid}, but must be at least the number of samples, ${samples}.`);
    const A = sinusoids(samples, grid, decay / sampleRate);
    const b = { data, shape: [samples], complex: space.complex };
    return {
      problem: { smooth: builtIn('least-squares', { A, b }), regularizer: builtIn('l1', { weight: lambda }) },
      present: (x) => ({ ...linesOf(x, space.complex, sampleRate) }),
    };
  },
});
