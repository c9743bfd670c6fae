import type { Workspace } from '../workspace.js';
import { positionTable } from './batches.js';
import { planComplexDft } from './complex-fourier.js';
import { activeAxes, product, spatialShape, type Axis, type Layout, type TransformPlan } from './layout.js';
import { packingKernels, Parts } from './packing-kernels.js';
import { planRealLines } from './real-lines.js';
import { spectrumKernels } from './spectrum-kernels.js';

/** The DFT, times `scale`, to and from as much of the spectrum as determines the data. */
export interface Dft {
  /** The float64 values of that part, which is a leading part of the whole spectrum. */
  readonly spectrumSize: number;
  readonly analyse: (spectrum: Float64Array, x: Float64Array, scale: number) => void;
  /** May spoil `spectrum`. */
  readonly synthesise: (out: Float64Array, spectrum: Float64Array, scale: number) => void;
}

/** Halves the first axis, not the last as is usual: the half spectrum then needs no moving to be completed. */
function planRealDft(workspace: Workspace, [first, ...others]: readonly Axis[]): Dft {
  const { gather, scatter } = workspace.load(packingKernels);
  const rows = (first.length >> 1) + 1;
  const { eachBatch } = planRealLines(workspace, first, (j) => j);
  const positions = positionTable(workspace, rows, (row, part) => 2 * row * first.inner + part);
  const frequencies = { positions, parts: Parts.adjacent, lineStride: 2 };
  const alongOthers = planComplexDft(
    workspace,
    others.map(({ outer, length, inner }) => ({
      outer: (outer / first.length) * rows,
      length,
      inner: 2 * inner,
    })),
  );
  return {
    spectrumSize: 2 * rows * first.inner,
    analyse(spectrum, x, scale) {
      eachBatch((lines, start, width) =>
        scatter(spectrum, 2 * start, frequencies, lines.analyse(x, start, width, scale), width),
      );
      alongOthers(spectrum, spectrum, -1, 1);
    },
    synthesise(out, spectrum, scale) {
      alongOthers(spectrum, spectrum, 1, 1);
      eachBatch((lines, start, width) => {
        gather(lines.input, spectrum, 2 * start, frequencies, width, scale);
        lines.synthesise(out, start, width);
      });
    },
  };
}

/** Plans the DFT along every axis but colour, with a half spectrum for real data. */
export function planDft(workspace: Workspace, layout: Layout): Dft {
  if (!layout.complex) return planRealDft(workspace, activeAxes(layout));
  const dft = planComplexDft(workspace, activeAxes(layout));
  return {
    spectrumSize: 2 * product(layout.shape),
    analyse: (spectrum, x, scale) => dft(spectrum, x, -1, scale),
    synthesise: (out, spectrum, scale) => dft(out, spectrum, 1, scale),
  };
}

/** For each entry of a slice across the first axis, the entry of the opposite frequency. */
function oppositeColumns(workspace: Workspace, [first, ...others]: readonly Axis[]): Int32Array {
  const opposites = workspace.allocateIndices(first.inner);
  for (let column = 0; column < first.inner; column++) {
    opposites[column] = column;
    for (const { length, inner } of others) {
      const frequency = Math.floor(column / inner) % length;
      if (frequency > 0) opposites[column] += (length - 2 * frequency) * inner;
    }
  }
  return opposites;
}

/** Plans the unitary DFT. Real data has the whole complex spectrum as its coefficients. */
export function planFourier(workspace: Workspace, layout: Layout): TransformPlan {
  const { complete, fold, weigh, weighHalf } = workspace.load(spectrumKernels);
  const { spectrumSize, analyse, synthesise } = planDft(workspace, layout);
  const points = product(spatialShape(layout));
  const unitary = Math.sqrt(1 / points);
  if (layout.complex) {
    return {
      forward: (out, x) => analyse(out, x, unitary),
      inverse: (out, y) => synthesise(out, y, unitary),
      filter(out, x, gains) {
        analyse(out, x, 1 / points);
        weigh(out, gains);
        synthesise(out, out, 1);
      },
    };
  }
  const axes = activeAxes(layout);
  const { length } = axes[0];
  const opposites = oppositeColumns(workspace, axes);
  const half = workspace.allocate(spectrumSize, { zeroed: false });
  // Re(U*y) sees only the Hermitian part of y, which is half of what `fold` and `weighHalf` leave.
  return {
    forward(out, x) {
      analyse(out, x, unitary);
      complete(out, length, opposites, opposites.length);
    },
    inverse(out, y) {
      fold(half, y, length, opposites);
      synthesise(out, half, unitary / 2);
    },
    filter(out, x, gains) {
      analyse(half, x, 1 / points);
      weighHalf(half, gains, length, opposites);
      synthesise(out, half, 1 / 2);
    },
  };
}
