import type { Workspace } from '../workspace.js';
import { filterKernels } from './filter-kernels.js';
import { axesOf, valuesPerPoint, wrap, type Layout, type LinearPlan } from './layout.js';
import { planStencils } from './stencil.js';

/** What lies beyond an array. Reflection repeats the edge sample: … b a | a b c | c b … */
export type Edges = 'periodic' | 'zero' | 'reflect';

/** The index that stands for `index` on an axis, or −1 for a zero. */
function sourceOf(index: number, length: number, edges: Edges): number {
  if (edges === 'periodic') return wrap(index, length);
  if (edges === 'zero') return index >= 0 && index < length ? index : -1;
  const folded = wrap(index, 2 * length);
  return Math.min(folded, 2 * length - 1 - folded);
}

/** Plans the extension of an array to the lengths `padded`, with `before` new points ahead on each axis. */
export function planExtension(
  workspace: Workspace,
  layout: Layout,
  padded: readonly number[],
  before: readonly number[],
  edges: Edges,
): LinearPlan {
  const axes = axesOf(layout);
  const last = axes.length - 1;
  const sources = axes.map(({ length }, axis) =>
    Array.from({ length: padded[axis] }, (_, i) => sourceOf(i - before[axis], length, edges)),
  );
  // For each row of the extension, where its source starts.
  const rows = sources
    .slice(0, last)
    .reduce(
      (starts, indices, axis) =>
        starts.flatMap((start) =>
          indices.map((i) => (start < 0 || i < 0 ? -1 : start + i * axes[axis].inner)),
        ),
      [0],
    );
  const point = valuesPerPoint(layout);
  const rowSize = padded[last] * point;
  const lead = before[last] * point;
  // The body of a row is copied by a filter of one tap, and its margins value by value.
  const { circular } = workspace.load(filterKernels);
  const copy = planStencils(workspace, [{ weight: 1, shift: 0 }], 1, axes[last].length * point).apply;
  const margins: { to: number; from: number }[] = [];
  sources[last].forEach((source, i) => {
    if (source < 0 || source === i - before[last]) return;
    for (let part = 0; part < point; part++)
      margins.push({ to: i * point + part, from: source * point + part });
  });
  return {
    apply(out, x) {
      if (edges === 'zero') out.fill(0);
      for (let row = 0; row < rows.length; row++) {
        const start = rows[row];
        if (start < 0) continue;
        circular(out, row * rowSize + lead, x, start, copy, false);
        for (const { to, from } of margins) out[row * rowSize + to] = x[start + from];
      }
    },
    adjoint(out, y) {
      out.fill(0);
      for (let row = 0; row < rows.length; row++) {
        const start = rows[row];
        if (start < 0) continue;
        circular(out, start, y, row * rowSize + lead, copy, true);
        for (const { to, from } of margins) out[start + from] += y[row * rowSize + to];
      }
    },
  };
}
