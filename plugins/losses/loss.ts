import type { ArrayInput } from '../../core/contracts/arrays.js';
import type { Context, ResidentArray } from '../../core/contracts/context.js';
import type { OperatorInput } from '../../core/contracts/operator.js';
import type { Term } from '../../core/contracts/term.js';
import { option } from '../../core/schema.js';
import { spaceText } from '../../core/space.js';
import { throughOperator } from '../calculus/through-operator.js';
import { readPoint, readSystem } from './data.js';

/** The options that every loss has. */
export const lossOptions = {
  A: option.operator().optional().describe('the model; the identity by default'),
  b: option.array('vector').describe('the data'),
  weight: option.weight(),
};

export interface LossOptions {
  readonly A?: OperatorInput;
  readonly b: ArrayInput;
  readonly weight: number;
}

/** f(x) = outer(Ax), where `build` makes the separable function `outer` for the data b. */
export function createLoss(
  { A, b }: Omit<LossOptions, 'weight'>,
  context: Context,
  build: (target: ResidentArray) => Term,
): Term {
  const { operator, target } =
    A === undefined ? { operator: undefined, target: readPoint(b, 'b', context) } : readSystem(A, b, context);
  const outer = build(target);
  if (target.space.complex && !outer.properties?.complex)
    throw context.invalid(
      `it has no complex form, but would compare ${spaceText(target.space)} values with b.`,
    );
  return operator ? throughOperator(context.term(outer, operator.range), operator, context) : outer;
}
