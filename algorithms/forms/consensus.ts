// loss(Ax) + g(x) with the rows of A dealt out: each part keeps a copy xᵢ of x, under the constraint xᵢ = z.
import { splitter } from '../../core/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Operator, OperatorInput } from '../../core/contracts/operator.js';
import type { CompositeModel } from '../../core/contracts/problem.js';
import type { Term } from '../../core/contracts/term.js';
import { unsuitable } from '../../core/needs.js';
import { spaceOf } from '../../core/space.js';
import { builtIn } from '../../core/spec.js';
import type { ColumnMatrix } from '../../kernels/column-matrix.js';
import type { BlockForm } from './block-form.js';
import { rangesOf, type Partition } from './partition.js';

const DEFAULT_PARTS = 2;

/** The rows of each range, stored as the matrix is. */
function rowsOf(
  matrix: ColumnMatrix,
  ranges: readonly [number, number][],
  { allocate }: Context,
): OperatorInput[] {
  const [column, one] = [allocate(matrix.rows), Float64Array.of(1)];
  const dense = ranges.map(
    ([start, end]) => new Float64Array(matrix.storage === 'dense' ? (end - start) * matrix.columns : 0),
  );
  const sparse = ranges.map(() => ({ data: [] as number[], indices: [] as number[], indptr: [0] }));
  for (let j = 0; j < matrix.columns; j++) {
    matrix.addColumns(column.fill(0), Int32Array.of(j), one);
    ranges.forEach(([start, end], part) => {
      if (matrix.storage === 'dense') return dense[part].set(column.subarray(start, end), j * (end - start));
      const { data, indices, indptr } = sparse[part];
      for (let i = start; i < end; i++) if (column[i] !== 0) indices[data.push(column[i]) - 1] = i - start;
      indptr.push(data.length);
    });
  }
  return ranges.map(([start, end], part) => {
    const shape = [end - start, matrix.columns];
    return matrix.storage === 'dense'
      ? { data: dense[part], shape, order: 'F' }
      : { format: 'csc', shape, ...sparse[part] };
  });
}

/** The losses of the parts, as functions of x. */
function partsOf({ smooth }: CompositeModel, partition: Partition | undefined, context: Context): Term[] {
  const { outer, operator } = smooth?.composed ?? {};
  if (!operator?.matrix || !outer?.slice)
    throw unsuitable(context, 'a smooth term loss(Ax) with a real dense or sparse A, to split by rows');
  const ranges = rangesOf(partition ?? DEFAULT_PARTS, operator.range.size, 'rows', context);
  if (ranges.length === 1) return [smooth!];
  const pieces = context.keep(['rows', operator, JSON.stringify(ranges)], (kept) =>
    rowsOf(operator.matrix!, ranges, kept).map((rows) =>
      kept.plugin(
        'operator',
        builtIn('format' in (rows as object) ? 'sparse' : 'dense', { matrix: rows }),
        undefined,
      ),
    ),
  );
  return ranges.map(([start, end], part) => {
    const rows = context.operator(pieces[part]);
    const loss = outer.slice!(start, end);
    if (loss.hessian && loss.centre)
      return context.term(builtIn('least-squares', { A: rows, b: loss.centre, weight: loss.hessian.weight }));
    return context.term(
      builtIn('precompose', { fn: { ...loss, properties: outer.properties }, operator: rows }),
    );
  });
}

/** Σ fᵢ(xᵢ) on the copies end to end. Each prox is that part's own exact block step. */
function sumOfParts(parts: readonly Term[], context: Context): Term {
  const { space, vector, allocate } = context;
  const split = splitter(parts.map(() => space.size));
  const identity = context.operator(builtIn('identity'));
  const solvers = parts.map((fn) =>
    context.plugin('block-solver', builtIn(fn.prox ? 'exact' : 'inexact'), { fn, operator: identity }),
  );
  // Inner solvers start from their last answers.
  const last = split(context.slots({ copies: allocate(parts.length * space.size) }).copies);
  const step = {
    x: last[0],
    centre: last[0],
    pull: allocate(space.size),
    slope: undefined,
    penalty: 1,
    damping: 0,
  };
  return {
    properties: { convex: parts.every((fn) => fn.properties?.convex) },
    value: (x) => parts.reduce((sum, fn, i) => sum + fn.value!(split(x)[i]), 0),
    gradient: (out, x) => parts.forEach((fn, i) => fn.gradient!(split(out)[i], split(x)[i])),
    lipschitz: () => Math.max(...parts.map((fn) => fn.lipschitz?.() ?? 1)),
    prox: (out, v, length) =>
      solvers.forEach((solver, i) => {
        step.x = step.centre = last[i];
        step.penalty = 1 / length;
        vector.combine(step.pull, step.penalty, last[i], -step.penalty, split(v)[i]);
        solver.solve(split(out)[i], step);
        last[i].set(split(out)[i]);
      }),
  };
}

/** z ↦ −(z, …, z) */
function negatedCopies(count: number, { space, vector }: Context): Operator {
  const split = splitter(Array<number>(count).fill(space.size));
  return {
    domain: space,
    range: spaceOf([count * space.size]),
    properties: { orthogonalColumns: count },
    apply: (out, z) => split(out).forEach((copy) => vector.scale(copy, -1, z)),
    adjoint: (out, y) =>
      split(y).forEach((copy, i) => vector.combine(out, i > 0 ? 1 : 0, i > 0 ? out : copy, -1, copy)),
  };
}

export function consensusForm(
  model: CompositeModel,
  partition: Partition | undefined,
  context: Context,
): BlockForm {
  const parts = partsOf(model, partition, context);
  const copies = context.operator(negatedCopies(parts.length, context));
  const fn = context.term(sumOfParts(parts, context), copies.range);
  const { size } = model.space;
  return {
    blocks: [
      { fn, operator: context.operator(builtIn('identity'), copies.range) },
      { fn: model.regularizer ?? context.term(builtIn('zero')), operator: copies },
    ],
    rhs: context.allocate(copies.range.size),
    place(start, x, y) {
      if (!start.x) return;
      for (let offset = 0; offset < x.length; offset += size) x.set(start.x, offset);
      fn.gradient!(y, x.subarray(0, y.length));
      context.vector.scale(y, -1, y);
    },
    report: (x) => ({ x: x.subarray(x.length - size) }),
  };
}
