// A composite problem as blocks that need only products and proxes: pieces of x, each with its columns of the
// operator, and a block z for what the operator's output must meet.
import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import type { CompositeModel, CompositeTerm } from '../../core/contracts/problem.js';
import type { Block } from '../../core/contracts/solvers.js';
import type { Term } from '../../core/contracts/term.js';
import { demand, unsuitable } from '../../core/needs.js';
import type { Partition, Range } from '../../core/partition.js';
import { COMMUNICATOR } from '../../core/services.js';
import { entryCount, spaceOf } from '../../core/space.js';
import { builtIn } from '../../core/spec.js';
import { shareOfForm, type BlockForm } from './block-form.js';
import { copiesOf, dualsOf } from './copies.js';
import { shareOut } from './partition.js';

/** The columns start … end − 1: a view of a stored matrix, and otherwise the whole operator on a padded vector. */
function columnsOf(
  operator: Operator,
  start: number,
  end: number,
  padded: Float64Array,
  context: Context,
): Operator {
  return context.keep(['columns', operator, start, end, operator.matrix ?? padded], (kept) => {
    const { range, domain } = operator;
    const spaces = { range, domain: spaceOf([end - start], { complex: domain.complex }) };
    const matrix = operator.matrix?.slice(start, end);
    if (matrix)
      return kept.operator(
        {
          ...spaces,
          matrix,
          apply: (out, x) => matrix.multiply(out, x),
          adjoint: (out, y) => matrix.multiplyTransposed(out, y),
        },
        null,
      );
    const window = padded.subarray(domain.complex ? 2 * start : start, domain.complex ? 2 * end : end);
    const apply = (out: Float64Array, x: Float64Array): void => {
      padded.fill(0);
      window.set(x);
      operator.apply(out, padded);
    };
    const adjoint = (out: Float64Array, y: Float64Array): void => {
      operator.adjoint(padded, y);
      out.set(window);
    };
    return kept.operator({ ...spaces, apply, adjoint }, null);
  });
}

/** The pieces of x, as blocks where they are this worker's and otherwise as their sizes, and which those are. */
function piecesOf(
  fn: Term,
  operator: Operator,
  partition: Partition | undefined,
  fallback: number,
  context: Context,
): { pieces: (Block | number)[]; mine: Range } {
  const shard = operator.shard?.axis === 'columns' && fn.slice ? operator.shard : undefined;
  if (operator.shard && !shard)
    throw unsuitable(context, 'a separable regularizer and a matrix that is sharded by columns');
  const source = shard?.local ?? operator;
  const splits = fn.slice && source.matrix;
  const { ranges, mine } = shareOut(
    entryCount(operator.domain),
    'unknowns',
    partition,
    splits ? fallback : undefined,
    shard,
    context,
  );
  if (ranges.length === 1 && !shard) return { pieces: [{ fn, operator }], mine };
  if (!fn.slice)
    throw unsuitable(context, 'a separable regularizer to split x into blocks; leave partition out');
  const offset = shard?.bounds[context.service(COMMUNICATOR).rank] ?? 0;
  const padded = context.allocate(source.matrix ? 0 : source.domain.size);
  const pieces = ranges.map(([start, end], index) => {
    if (index < mine[0] || index >= mine[1]) return (end - start) * (operator.domain.complex ? 2 : 1);
    const columns = columnsOf(source, start - offset, end - offset, padded, context);
    const piece = fn.slice!(start, end);
    return {
      fn: context.term({ ...piece, properties: { ...fn.properties, ...piece.properties } }, columns.domain),
      operator: columns,
    };
  });
  return { pieces, mine };
}

/** The block z in units that give its operator the norm of x's, for the methods that take one step for all blocks. */
function inUnitsOf(operator: Operator, { fn }: Block, context: Context): { block: Block; unit: number } {
  const unit = context.norm(operator) || 1;
  const times = (scale: number): Operator => context.operator(builtIn('identity', { scale }), operator.range);
  return {
    block: {
      fn: context.term(builtIn('precompose', { fn, operator: times(unit) }), operator.range),
      operator: times(-unit),
    },
    unit,
  };
}

/** `pieces` is how many blocks x is split into when the user gives no partition and splitting costs nothing. */
export function columnBlocks(
  model: CompositeModel,
  context: Context,
  partition: Partition | undefined,
  pieces: number,
): BlockForm {
  const { smooth, composite, space } = model;
  const regularizer = model.regularizer ?? context.term(builtIn('zero'));
  demand(context, regularizer, 'the regularizer', ['any-prox']);
  const identity = (): Operator => context.operator(builtIn('identity'));
  const loss: CompositeTerm[] = smooth
    ? [{ fn: smooth.composed?.outer ?? smooth, operator: smooth.composed?.operator ?? identity() }]
    : [];
  const terms =
    composite.length + loss.length > 0
      ? [...composite, ...loss]
      : [{ fn: context.term(builtIn('zero')), operator: identity() }];
  if (terms.length > 1) for (const { fn } of terms) demand(context, fn, 'each term', ['any-prox']);

  if (terms.length > 1 && terms.some(({ operator }) => operator.shard))
    throw unsuitable(context, 'a sharded matrix to be the only operator');
  const copies = copiesOf(terms, context);
  const duals = dualsOf(copies, composite.length, context);
  const { operator } = copies.stack;
  const { ball, centre } = copies.block.fn;
  const equality = ball?.radius === 0 && centre;
  const output = equality ? undefined : inUnitsOf(operator, copies.block, context);
  // A method that wants x in one piece runs whole on every worker, and shares only a sharded operator's products.
  const undivided = pieces === 1 && partition === undefined;
  const { pieces: blocks, mine } = undivided
    ? { pieces: [{ fn: regularizer, operator }], mine: undefined }
    : piecesOf(regularizer, operator, partition, pieces, context);
  const { rank, size } = context.service(COMMUNICATOR);
  if (output) blocks.push(output.block);
  const whole: Omit<BlockForm, 'blocks'> = {
    rhs: equality || context.allocate(operator.range.size),
    place(start, x, y) {
      if (start.multiplier) duals.write(y, start.multiplier);
      if (!start.x) return;
      x.set(start.x);
      if (!output) return;
      const z = x.subarray(space.size);
      operator.apply(z, start.x);
      if (terms.length === 1 && smooth) terms[0].fn.gradient?.(y, z);
      context.vector.scale(z, 1 / output.unit, z);
    },
    report: (x, y) => ({ x: x.subarray(0, space.size), multiplier: duals.read(y) }),
  };
  if (!mine) return { ...whole, blocks };
  return shareOfForm(whole, blocks, [mine[0], rank === size - 1 ? blocks.length : mine[1]], context);
}
