import { axesOf, valuesPerPoint, wrap, type Layout, type LinearPlan } from './layout.js';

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
  const columns = new Int32Array(padded[last] * point).map((_, i) => {
    const source = sources[last][Math.floor(i / point)];
    return source < 0 ? -1 : source * point + (i % point);
  });
  return {
    apply(out, x) {
      for (let row = 0, i = 0; row < rows.length; row++) {
        const start = rows[row];
        for (let j = 0; j < columns.length; j++, i++)
          out[i] = (start | columns[j]) < 0 ? 0 : x[start + columns[j]];
      }
    },
    adjoint(out, y) {
      out.fill(0);
      for (let row = 0, i = 0; row < rows.length; row++) {
        const start = rows[row];
        for (let j = 0; j < columns.length; j++, i++)
          if ((start | columns[j]) >= 0) out[start + columns[j]] += y[i];
      }
    },
  };
}
