// Reads the arrays and operators that fix a term's space, and checks that they fit each other.
import { UnknownSpace } from '../../core/context/context.js';
import type { ArrayInput, Space } from '../../core/contracts/arrays.js';
import type { Context, ResidentArray } from '../../core/contracts/context.js';
import type { Operator, OperatorInput } from '../../core/contracts/operator.js';
import { InputError } from '../../core/errors.js';
import { entryCount, spaceOf, spacesFit, spaceText } from '../../core/space.js';

/** The number of float64 values in one entry. */
export function widthOf(space: Space): number {
  return space.complex ? 2 : 1;
}

/** `array` as a member of `space`; real values serve as complex ones. `owner` names the space in errors. */
export function fitted(
  array: ResidentArray,
  name: string,
  space: Space,
  context: Context,
  owner = 'the variable',
): ResidentArray {
  if (spacesFit(array.space, space)) return { data: array.data, space };
  if (array.space.complex || array.space.size !== entryCount(space)) {
    throw context.invalid(
      `${name} has ${spaceText(array.space)} values, but ${owner} has ${spaceText(space)}. They must match.`,
    );
  }
  const data = context.allocate(space.size);
  array.data.forEach((value, i) => (data[2 * i] = value));
  return { data, space };
}

/** Reads an array that lives in the variable's space, and gives that space where nothing else has. */
export function readPoint(input: ArrayInput, name: string, context: Context): ResidentArray {
  const array = context.array(input, name);
  return fitted(array, name, context.knownSpace ?? array.space, context);
}

/** Reads a mask of zeros and ones, and repeats each for both parts of a complex entry. */
export function readMask(input: ArrayInput, space: Space, context: Context): Float64Array {
  const { data } = fitted(context.array(input, 'mask'), 'mask', spaceOf(space.shape), context);
  const stray = data.findIndex((value) => value !== 0 && value !== 1);
  if (stray >= 0) throw context.invalid(`mask must hold only 0 and 1, but entry ${stray} is ${data[stray]}.`);
  if (!space.complex) return data;
  const doubled = context.allocate(space.size);
  for (let i = 0; i < doubled.length; i++) doubled[i] = data[i >> 1];
  return doubled;
}

/** The entries start … end − 1 of an array, sharing its memory. */
export function sliceOf({ data, space }: ResidentArray, start: number, end: number): ResidentArray {
  return {
    data: data.subarray(start * widthOf(space), end * widthOf(space)),
    space: spaceOf([end - start], { complex: space.complex }),
  };
}

/** The operator on `space`, provided that it maps it to a space of the same size. */
function sizePreserving(input: OperatorInput, space: Space, context: Context): Operator | undefined {
  try {
    const operator = context.operator(input, space);
    return entryCount(operator.range) === entryCount(space) ? operator : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Creates an operator whose output should lie in `target`, which settles what the known space leaves open. */
export function operatorInto(input: OperatorInput, target: Space, context: Context): Operator {
  if (context.knownSpace) return context.operator(input);
  let operator: Operator | undefined;
  try {
    operator = context.operator(input);
  } catch (error) {
    if (error instanceof UnknownSpace) operator = sizePreserving(input, target, context);
    if (!operator) throw error;
  }
  if (!target.complex || operator.range.complex || operator.domain.complex) return operator;
  return context.operator(input, spaceOf(operator.domain.shape, { ...operator.domain, complex: true }));
}

/** Reads the A and b of Ax ≈ b. */
export function readSystem(
  A: OperatorInput,
  b: ArrayInput,
  context: Context,
): { operator: Operator; target: ResidentArray } {
  const array = context.array(b, 'b');
  const operator = operatorInto(A, array.space, context);
  return { operator, target: fitted(array, 'b', operator.range, context, 'the output of A') };
}
