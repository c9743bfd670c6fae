import type { Workspace } from '../workspace.js';
import { positionTable } from './batches.js';
import { fftKernels } from './fft-kernels.js';
import { activeAxes, type Axis, type Layout, type TransformPlan } from './layout.js';
import { packingKernels, Parts } from './packing-kernels.js';
import { planRealLines } from './real-lines.js';
import { rootTable } from './roots.js';

type Pair = Omit<TransformPlan, 'filter'>;

/**
 * Makhoul's method ("A fast cosine transform in one and two dimensions"). With V the DFT of the even samples
 * followed by the odd ones reversed, i·exp(−πik/2n)·Vₖ holds coefficient n − k and coefficient k.
 */
function planAxis(workspace: Workspace, axis: Axis): Pair {
  const { gather, scatter } = workspace.load(packingKernels);
  const { modulate } = workspace.load(fftKernels);
  const { length, inner } = axis;
  const { eachBatch, lineStride } = planRealLines(workspace, axis, (j) =>
    2 * j < length ? 2 * j : 2 * (length - j) - 1,
  );
  const rows = (length >> 1) + 1;
  // An eighth of a turn puts V₀/√2, which is what orthonormality asks for, in both parts of row 0.
  const shifts = rootTable(workspace, rows, (k) => (k === 0 ? length : 2 * (length - k)), 8 * length);
  const positions = positionTable(workspace, rows, (k, part) => inner * (part ? k : (length - k) % length));
  const coefficients = { positions, parts: Parts.apart, lineStride };
  const scale = Math.sqrt(2 / length);
  return {
    forward: (out, x) =>
      eachBatch((lines, start, width) => {
        const block = lines.analyse(x, start, width, scale);
        modulate(block, block, shifts, width, 1);
        scatter(out, start, coefficients, block, width);
      }),
    inverse: (out, y) =>
      eachBatch((lines, start, width) => {
        gather(lines.input, y, start, coefficients, width, scale / 2);
        modulate(lines.input, lines.input, shifts, width, -1);
        lines.synthesise(out, start, width);
      }),
  };
}

/** Plans the orthonormal DCT-II along every axis but colour. */
export function planCosine(workspace: Workspace, layout: Layout): Pair {
  const passes = activeAxes(layout).map((axis) => planAxis(workspace, axis));
  const alongEveryAxis = (direction: keyof Pair) => (out: Float64Array, x: Float64Array) => {
    for (let i = 0; i < passes.length; i++) passes[i][direction](out, i === 0 ? x : out);
  };
  return { forward: alongEveryAxis('forward'), inverse: alongEveryAxis('inverse') };
}
