import type { Workspace } from '../workspace.js';
import { highPassOf } from './daubechies.js';
import { filterKernels } from './filter-kernels.js';
import { axesOf, product, spatialShape, valuesPerPoint, type Layout, type LinearPlan } from './layout.js';
import { planStencils } from './stencil.js';

/** Scratch memory, the signal, or the number of a band. */
type Place = Float64Array | 'signal' | number;

interface Step {
  readonly from: Place;
  readonly to: Place;
  readonly stencils: ReturnType<typeof planStencils>;
  /** A low-pass step precedes its high-pass partner, so in the adjoint it adds to the partner's result. */
  readonly low: boolean;
}

/**
 * Plans the undecimated periodic wavelet transform, a Parseval frame. The bands are the low-pass one, then
 * those of each level from the coarsest, in binary order of their high-pass axes with the first axis highest.
 */
export function planUndecimatedWavelet(
  workspace: Workspace,
  layout: Layout,
  lowPass: readonly number[],
  levels: number,
): LinearPlan & { readonly bands: number } {
  const { circular } = workspace.load(filterKernels);
  const axes = axesOf(layout);
  const size = product(spatialShape(layout)) * valuesPerPoint(layout);
  const details = 2 ** axes.length - 1;
  const scratch = (count: number) => Array.from({ length: count }, () => workspace.allocate(size));
  const partlyFiltered = scratch(axes.length - 1);
  const approximations = scratch(Math.min(levels - 1, 2));
  const centre = lowPass.length / 2 - 1;
  const steps: Step[] = [];

  for (let level = 0; level < levels; level++) {
    const filters = axes.map(({ outer, length, inner }) =>
      [lowPass, highPassOf(lowPass)].map((filter) => {
        const taps = filter.map((tap, m) => ({
          weight: tap / Math.SQRT2,
          shift: (m - centre) * 2 ** level * inner,
        }));
        return planStencils(workspace, taps, outer, length * inner);
      }),
    );
    const coarser = levels - 1 - level;
    const placeOf = (band: number): Place =>
      band === 0 && coarser > 0 ? approximations[level % 2] : coarser * details + band;
    const branch = (from: Place, axis: number, prefix: number): void =>
      filters[axis].forEach((stencils, high) => {
        const isLeaf = axis === axes.length - 1;
        const to = isLeaf ? placeOf(2 * prefix + high) : partlyFiltered[axis];
        steps.push({ from, to, stencils, low: high === 0 });
        if (!isLeaf) branch(to, axis + 1, 2 * prefix + high);
      });
    branch(level === 0 ? 'signal' : approximations[(level - 1) % 2], 0, 0);
  }

  const arrayOf = (place: Place, signal: Float64Array, bands: Float64Array): Float64Array =>
    typeof place === 'object' ? place : place === 'signal' ? signal : bands;
  const startOf = (place: Place): number => (typeof place === 'number' ? place * size : 0);
  const backwards = steps.toReversed();
  return {
    bands: 1 + levels * details,
    apply(out, x) {
      for (const { from, to, stencils } of steps) {
        circular(arrayOf(to, x, out), startOf(to), arrayOf(from, x, out), 0, stencils.apply, false);
      }
    },
    adjoint(out, y) {
      for (const { from, to, stencils, low } of backwards) {
        circular(arrayOf(from, out, y), 0, arrayOf(to, out, y), startOf(to), stencils.adjoint, low);
      }
    },
  };
}
