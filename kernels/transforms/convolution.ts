import type { Workspace } from '../workspace.js';
import { fastLength } from './block-fft.js';
import { indexAlong, separate, type ConvolutionKernel } from './convolution-kernel.js';
import { planExtension, type Edges } from './extension.js';
import type { Sign } from './fft-kernels.js';
import { filterKernels } from './filter-kernels.js';
import { planDft } from './fourier.js';
import {
  axesOf,
  product,
  spatialShape,
  valuesPerPoint,
  wrap,
  type Layout,
  type LinearPlan,
} from './layout.js';
import { spectrumKernels } from './spectrum-kernels.js';
import { planStencils, type Tap } from './stencil.js';

/** With more multiplications than this for each value, the FFT is faster. */
const MOST_DIRECT_TAPS = 81;

/** A convolution is circular on a padded grid, whose leading corner is the answer. */
interface Grid {
  readonly layout: Layout;
  readonly size: number;
  /** The points that the padding puts ahead of the data on each axis. */
  readonly before: readonly number[];
  /** How far ahead on an axis the weight with a given index there reads. */
  readonly reach: (axis: number, index: number) => number;
}

function gridFor(layout: Layout, kernel: ConvolutionKernel, edges: Edges, direct: boolean): Grid {
  const lengths = spatialShape(layout);
  const padded = lengths.map((length, axis) => {
    const needed = length + kernel.shape[axis] - 1;
    if (edges !== 'periodic') return direct ? needed : fastLength(needed);
    // A direct filter runs over the flat array, and so wraps properly only along the first axis.
    if (direct) return axis === 0 ? length : needed;
    return fastLength(length) === length || needed > 2 * length ? length : fastLength(needed);
  });
  const before = kernel.shape.map((length, axis) => (padded[axis] === lengths[axis] ? 0 : (length - 1) >> 1));
  const { complex, channels } = layout;
  return {
    layout: { shape: [...padded, ...layout.shape.slice(padded.length)], complex, channels },
    size: product(padded) * valuesPerPoint(layout),
    before,
    reach: (axis, index) => before[axis] + (kernel.shape[axis] >> 1) - index,
  };
}

/** The filters that make up a real kernel, in turn: one for each axis if that is cheaper, else one in all. */
function directPasses(kernel: ConvolutionKernel, grid: Grid): Tap[][] {
  const axes = axesOf(grid.layout);
  const shiftAlong = (axis: number, index: number) => grid.reach(axis, index) * axes[axis].inner;
  const tapsOf = (weights: Iterable<number>, shift: (i: number) => number): Tap[] =>
    [...weights].flatMap((weight, i) => (weight === 0 ? [] : [{ weight, shift: shift(i) }]));
  const whole = tapsOf(kernel.data, (entry) =>
    axes.reduce((shift, _, axis) => shift + shiftAlong(axis, indexAlong(kernel, entry, axis)), 0),
  );
  const separated = separate(kernel)?.map((factor, axis) => tapsOf(factor, (i) => shiftAlong(axis, i)));
  return separated && separated.flat().length < whole.length ? separated : [whole];
}

function planDirect(workspace: Workspace, passes: readonly Tap[][], { size }: Grid): LinearPlan {
  const { circular } = workspace.load(filterKernels);
  const stencils = passes.map((taps) => planStencils(workspace, taps, 1, size));
  const spare = workspace.allocate(passes.length > 1 ? size : 0);
  // The passes commute, and alternate between the two arrays so that the last one writes `out`.
  const inTurn = (direction: keyof LinearPlan) => (out: Float64Array, x: Float64Array) => {
    for (let left = stencils.length - 1, from = x; left >= 0; left--) {
      const to = left % 2 ? spare : out;
      circular(to, 0, from, 0, stencils[left][direction], false);
      from = to;
    }
  };
  return { apply: inTurn('apply'), adjoint: inTurn('adjoint') };
}

function planSpectral(workspace: Workspace, kernel: ConvolutionKernel, grid: Grid): LinearPlan {
  const { multiply } = workspace.load(spectrumKernels);
  const { spectrumSize, analyse, synthesise } = planDft(workspace, grid.layout);
  const axes = axesOf(grid.layout);
  const [response, spectrum] = [0, 1].map(() => workspace.allocate(spectrumSize));
  const scope = workspace.scope();
  const impulse = scope.allocate(grid.size);
  const parts = kernel.complex ? 2 : 1;
  const point = valuesPerPoint(grid.layout);
  kernel.data.forEach((weight, i) => {
    const start = axes.reduce(
      (offset, { length, inner }, axis) =>
        offset + inner * wrap(-grid.reach(axis, indexAlong(kernel, Math.floor(i / parts), axis)), length),
      i % parts,
    );
    for (let colour = 0; colour < point; colour += grid.layout.complex ? 2 : 1)
      impulse[start + colour] += weight;
  });
  analyse(response, impulse, point / grid.size);
  scope.release();
  const filter = (sign: Sign) => (out: Float64Array, x: Float64Array) => {
    analyse(spectrum, x, 1);
    multiply(spectrum, response, sign);
    synthesise(out, spectrum, 1);
  };
  return { apply: filter(1), adjoint: filter(-1) };
}

/** Runs a circular convolution between extending an array to its grid and cutting the answer out of it. */
function onGrid(
  workspace: Workspace,
  circular: LinearPlan,
  layout: Layout,
  grid: Grid,
  edges: Edges,
): LinearPlan {
  if (product(grid.layout.shape) === product(layout.shape)) return circular;
  const padded = spatialShape(grid.layout);
  const extension = planExtension(workspace, layout, padded, grid.before, edges);
  const corner = planExtension(
    workspace,
    layout,
    padded,
    padded.map(() => 0),
    'zero',
  );
  const [extended, filtered] = [0, 1].map(() => workspace.allocate(grid.size));
  return {
    apply(out, x) {
      extension.apply(extended, x);
      circular.apply(filtered, extended);
      corner.adjoint(out, filtered);
    },
    adjoint(out, y) {
      corner.apply(filtered, y);
      circular.adjoint(extended, filtered);
      extension.adjoint(out, extended);
    },
  };
}

/**
 * Plans outᵢ = Σⱼ kernelⱼ·x[i + centre − j] for each colour. The kernel has an axis for each of the layout's
 * but colour, and is complex only if the layout is.
 */
export function planConvolution(
  workspace: Workspace,
  layout: Layout,
  kernel: ConvolutionKernel,
  edges: Edges,
): LinearPlan & { readonly method: 'direct' | 'separable' | 'fft' } {
  const tight = gridFor(layout, kernel, edges, true);
  const passes = kernel.complex ? undefined : directPasses(kernel, tight);
  if (passes && passes.flat().length <= MOST_DIRECT_TAPS) {
    const direct = onGrid(workspace, planDirect(workspace, passes, tight), layout, tight, edges);
    return { ...direct, method: passes.length > 1 ? 'separable' : 'direct' };
  }
  const grid = gridFor(layout, kernel, edges, false);
  return { ...onGrid(workspace, planSpectral(workspace, kernel, grid), layout, grid, edges), method: 'fft' };
}
