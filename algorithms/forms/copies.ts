import { inTurn, after } from '../../core/after.js';
import { splitter } from '../../core/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import type { CompositeTerm } from '../../core/contracts/problem.js';
import type { Block } from '../../core/contracts/solvers.js';
import type { Term } from '../../core/contracts/term.js';
import { builtIn } from '../../core/spec.js';

/** Terms hᵢ(Bᵢx) as a block z under the constraint Kx − z = 0, where K stacks the cᵢBᵢ. */
export interface Copies {
  /** K, and the parts of K*K. */
  readonly stack: Pick<Block, 'operator' | 'parts'>;
  readonly block: Block;
  /** The cᵢ, which give the operators one norm, so that one penalty suits them all. */
  readonly gains: readonly number[];
  /** A vector of the constraint, term by term. */
  readonly split: (whole: Float64Array) => Float64Array[];
}

/** z ↦ Σ hᵢ(zᵢ/cᵢ) */
function scaledSum(
  fns: readonly Term[],
  gains: readonly number[],
  split: Copies['split'],
  size: number,
  { vector, allocate }: Context,
): Term {
  const scratch = split(allocate(size));
  const centre = allocate(size);
  fns.forEach((fn, i) => fn.centre && vector.scale(split(centre)[i], gains[i], fn.centre));
  return {
    properties: {
      convex: fns.every((fn) => fn.properties?.convex),
      asynchronous: fns.some((fn) => fn.properties?.asynchronous),
    },
    centre: fns.some((fn) => fn.centre) ? centre : undefined,
    // Only the choice of the first penalty reads this, and sets have no size to offer it.
    value: (z) =>
      fns.reduce(
        (sum, fn, i) => (
          vector.scale(scratch[i], 1 / gains[i], split(z)[i]),
          sum + (fn.properties?.set ? 0 : (fn.value?.(scratch[i]) ?? 0))
        ),
        0,
      ),
    prox: (out, z, step) =>
      inTurn(fns.length, (i) => {
        const part = split(out)[i];
        vector.scale(part, 1 / gains[i], split(z)[i]);
        return after(fns[i].prox!(part, part, step / gains[i] ** 2), () =>
          vector.scale(part, gains[i], part),
        );
      }),
  };
}

export function copiesOf(terms: readonly CompositeTerm[], context: Context): Copies {
  const norms = terms.length > 1 ? terms.map(({ operator }) => context.norm(operator) || 1) : [1];
  const gains = norms.map((norm) => norms[0] / norm);
  const split = splitter(terms.map(({ operator }) => operator.range.size));
  const scaled = (operator: Operator, i: number): Operator =>
    gains[i] === 1 ? operator : context.operator(builtIn('scaled', { operator, factor: gains[i] }), null);
  const operator =
    terms.length === 1
      ? terms[0].operator
      : context.operator(
          builtIn('vstack', { operators: terms.map((term, i) => scaled(term.operator, i)) }),
          null,
        );
  const fn =
    terms.length === 1
      ? terms[0].fn
      : scaledSum(
          terms.map((term) => term.fn),
          gains,
          split,
          operator.range.size,
          context,
        );
  return {
    stack: { operator, parts: terms.map((term, i) => ({ operator: term.operator, weight: gains[i] ** 2 })) },
    block: { fn, operator: context.operator(builtIn('identity', { scale: -1 }), operator.range) },
    gains,
    split,
  };
}

/** Converts between the multiplier of the constraint and the dual variables of the first `count` terms. */
export function dualsOf(
  { gains, split, stack }: Copies,
  count: number,
  { vector, allocate }: Context,
): {
  read(y: Float64Array): Float64Array;
  write(y: Float64Array, multiplier: Float64Array): void;
} {
  const scratch = allocate(stack.operator.range.size);
  const own = scratch.subarray(
    0,
    split(scratch)
      .slice(0, count)
      .reduce((total, part) => total + part.length, 0),
  );
  return {
    read(y) {
      for (let i = 0; i < count; i++) vector.scale(split(scratch)[i], gains[i], split(y)[i]);
      return own;
    },
    write(y, multiplier) {
      y.set(multiplier);
      for (let i = 0; i < count; i++) vector.scale(split(y)[i], 1 / gains[i], split(y)[i]);
    },
  };
}
