// loss(Ax) + g(x) with the rows of A dealt out: each part keeps a copy xᵢ of x, under the constraint xᵢ = z.
import { splitter } from '../../core/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Operator, OperatorInput } from '../../core/contracts/operator.js';
import type { CompositeModel } from '../../core/contracts/problem.js';
import type { Term } from '../../core/contracts/term.js';
import { unsuitable } from '../../core/needs.js';
import { DEFAULT_PARTS, type Partition, type Range } from '../../core/partition.js';
import { COMMUNICATOR } from '../../core/services.js';
import { spaceOf } from '../../core/space.js';
import { builtIn } from '../../core/spec.js';
import type { ColumnMatrix } from '../../kernels/column-matrix.js';
import type { BlockForm } from './block-form.js';
import { shareOut } from './partition.js';
import { attractor, balancingPenalty, withScratch } from './scale.js';

/** The rows of each range, stored as the matrix is. */
function rowsOf(matrix: ColumnMatrix, ranges: readonly Range[], { allocate }: Context): OperatorInput[] {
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

/** The losses of this worker's parts, as functions of x, and the number of parts in all. */
function partsOf(
  { smooth }: CompositeModel,
  partition: Partition | undefined,
  context: Context,
): { parts: Term[]; total: number } {
  const { outer, operator } = smooth?.composed ?? {};
  const shard = operator?.shard?.axis === 'rows' ? operator.shard : undefined;
  const source = shard?.local ?? operator;
  if (!operator || !source?.matrix || !outer?.slice)
    throw unsuitable(context, 'a smooth term loss(Ax) with a real dense or sparse A, to split by rows');
  const { ranges: all, mine } = shareOut(
    operator.range.size,
    'rows',
    partition,
    DEFAULT_PARTS.rows,
    shard,
    context,
  );
  if (all.length < context.service(COMMUNICATOR).size)
    throw context.invalid(`there are ${all.length} parts, and each worker needs one.`);
  const ranges = all.slice(...mine);
  const offset = shard ? ranges[0][0] : 0;
  const local = ranges.map(([start, end]): Range => [start - offset, end - offset]);
  const whole = local.length === 1 && local[0][1] - local[0][0] === source.range.size;
  const pieces = whole
    ? [source]
    : context.keep(['rows', source, JSON.stringify(local)], (kept) =>
        rowsOf(source.matrix!, local, kept).map((rows) =>
          kept.plugin(
            'operator',
            builtIn('format' in (rows as object) ? 'sparse' : 'dense', { matrix: rows }),
            undefined,
          ),
        ),
      );
  const parts = ranges.map(([start, end], part) => {
    const rows = context.operator(pieces[part]);
    const loss = outer.slice!(start, end);
    if (loss.hessian && loss.centre)
      return context.term(builtIn('least-squares', { A: rows, b: loss.centre, weight: loss.hessian.weight }));
    return context.term(
      builtIn('precompose', { fn: { ...loss, properties: outer.properties }, operator: rows }),
    );
  });
  return { parts, total: all.length };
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
    gradient: (out, x) => parts.forEach((fn, i) => fn.gradient!(split(out)[i], split(x)[i])),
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

/** z ↦ −(z, …, z), with `count` of the `total` copies here. Its adjoint is the one sum across the workers. */
function negatedCopies(count: number, total: number, { space, vector, service }: Context): Operator {
  const split = splitter(Array<number>(count).fill(space.size));
  return {
    domain: space,
    range: spaceOf([count * space.size]),
    properties: { orthogonalColumns: total },
    apply: (out, z) => split(out).forEach((copy) => vector.scale(copy, -1, z)),
    adjoint(out, y) {
      out.fill(0);
      for (const copy of split(y)) vector.combine(out, 1, out, -1, copy);
      service(COMMUNICATOR).sum(out);
    },
  };
}

export function consensusForm(
  model: CompositeModel,
  partition: Partition | undefined,
  context: Context,
): BlockForm {
  const { parts, total } = partsOf(model, partition, context);
  const copies = context.operator(negatedCopies(parts.length, total, context));
  const fn = context.term(sumOfParts(parts, context), copies.range);
  const { size } = model.space;
  const regularizer = model.regularizer ?? context.term(builtIn('zero'));
  const atProbe =
    (measure: (at: Float64Array, squaredSize: number, scratch: Context) => number) => (): number =>
      withScratch(context, (scratch) => {
        const at = scratch.allocate(size);
        attractor(at, model.smooth!, scratch);
        return measure(at, total * scratch.vector.dot(at, at), scratch);
      });
  return {
    byRows: {
      typical: atProbe((_, squaredSize) => Math.sqrt(squaredSize)),
      penalty: atProbe((at, squaredSize, scratch) =>
        balancingPenalty(
          [model.smooth!, regularizer].map((term) => ({ fn: term, at, squaredSize })),
          scratch,
        ),
      ),
    },
    blocks: [
      { fn, operator: context.operator(builtIn('identity'), copies.range) },
      { fn: regularizer, operator: copies },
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
