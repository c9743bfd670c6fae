import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import { entryCount } from '../../core/space.js';

type Products = Pick<Operator, 'apply' | 'adjoint'>;

/** Where entry k of slice s lies in a larger array: at s·between + k·within, counted in entries. */
type Spacing = (space: Space) => { between: number; within: number };

function sliceLayout(space: Space, spacing: Spacing, context: Context) {
  const width = space.complex ? 2 : 1;
  const { between, within } = spacing(space);
  const offsets = new Int32Array(space.size).map(
    (_, i) => Math.floor(i / width) * within * width + (i % width),
  );
  return { values: context.allocate(space.size), offsets, stride: between * width };
}

function eachSlice(operator: Operator, count: number, spacing: Spacing, context: Context): Products {
  const domain = sliceLayout(operator.domain, spacing, context);
  const range = sliceLayout(operator.range, spacing, context);
  const product =
    (multiply: Operator['apply'], to: typeof range, from: typeof domain) =>
    (out: Float64Array, x: Float64Array): void => {
      for (let slice = 0; slice < count; slice++) {
        for (let i = 0; i < from.values.length; i++)
          from.values[i] = x[slice * from.stride + from.offsets[i]];
        multiply(to.values, from.values);
        for (let i = 0; i < to.values.length; i++) out[slice * to.stride + to.offsets[i]] = to.values[i];
      }
    };
  return { apply: product(operator.apply, range, domain), adjoint: product(operator.adjoint, domain, range) };
}

/** I ⊗ A: the operator on each of the `rows` of a row-major matrix. */
export function onRows(operator: Operator, rows: number, context: Context): Products {
  return eachSlice(operator, rows, (space) => ({ between: entryCount(space), within: 1 }), context);
}

/** A ⊗ I: the operator on each of the `columns` of a row-major matrix. */
export function onColumns(operator: Operator, columns: number, context: Context): Products {
  return eachSlice(operator, columns, () => ({ between: 1, within: columns }), context);
}
