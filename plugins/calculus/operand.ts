import { UnknownSpace } from '../../core/context/context.js';
import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Smooth, Term, TermInput } from '../../core/contracts/term.js';
import { spaceOf } from '../../core/space.js';

/** Creates functions of one variable, whose space is the known one or else the first that one of them fixes. */
export function readTerms(inputs: readonly TermInput[], context: Context): { terms: Term[]; space: Space } {
  let space = context.knownSpace;
  let fixing: { index: number; term: Term } | undefined;
  for (let index = 0; !space && index < inputs.length; index++) {
    try {
      fixing = { index, term: context.term(inputs[index]) };
      space = fixing.term.space;
    } catch (error) {
      if (!(error instanceof UnknownSpace)) throw error;
    }
  }
  space ??= context.space;
  const terms = inputs.map((input, index) =>
    index === fixing?.index ? fixing.term : context.term(input, space),
  );
  return { terms, space };
}

/** Creates the one function that a rule is applied to. */
export function readOperand(input: TermInput, context: Context): { term: Term; space: Space } {
  const { terms, space } = readTerms([input], context);
  return { term: terms[0], space };
}

/** The space of the entries start … end − 1. */
export function spaceOfSlice({ complex }: Space, start: number, end: number): Space {
  return spaceOf([end - start], { complex });
}

/** Writes factor·x to `out` and returns it, so that it can be passed on. */
export function times(out: Float64Array, factor: number, x: Float64Array, { vector }: Context): Float64Array {
  vector.scale(out, factor, x);
  return out;
}

/** factor·∇f(0), which locates the minimiser of a quadratic. */
export function gradientAtZero(
  gradient: Smooth['gradient'],
  factor: number,
  space: Space,
  context: Context,
): Float64Array {
  const slope = context.allocate(space.size);
  context.uncounted(() => gradient(slope, context.allocate(space.size)));
  return times(slope, factor, slope, context);
}
