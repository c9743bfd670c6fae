import type { Workspace } from '../workspace.js';
import type { Stencil } from './filter-kernels.js';
import { wrap } from './layout.js';

/** One term of a filter: `weight` times the value `shift` places ahead. */
export interface Tap {
  readonly weight: number;
  readonly shift: number;
}

/** Plans a circular filter of `slabs` consecutive runs of `period` values, and its adjoint. */
export function planStencils(
  workspace: Workspace,
  terms: readonly Tap[],
  slabs: number,
  period: number,
): { apply: Stencil; adjoint: Stencil } {
  const taps = workspace.allocate(terms.length);
  taps.set(terms.map(({ weight }) => weight));
  const stencil = (direction: number): Stencil => {
    const shifts = terms.map(({ shift }) => wrap(direction * shift, period));
    const cuts = [...new Set([0, period, ...shifts.map((shift) => period - shift)])].sort((a, b) => a - b);
    const bounds = workspace.allocateIndices(cuts.length);
    bounds.set(cuts);
    const offsets = workspace.allocateIndices((cuts.length - 1) * shifts.length);
    offsets.set(
      cuts.slice(0, -1).flatMap((start) => shifts.map((shift) => ((start + shift) % period) - start)),
    );
    return { slabs, bounds, taps, offsets };
  };
  return { apply: stencil(1), adjoint: stencil(-1) };
}
