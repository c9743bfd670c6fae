import { nameOf } from '../../core/context/adopt.js';
import { UnknownSpace } from '../../core/context/context.js';
import type { Context } from '../../core/contracts/context.js';
import type { Operator, OperatorInput } from '../../core/contracts/operator.js';
import type { Prox, Term, TermInput } from '../../core/contracts/term.js';
import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { operatorInto } from '../losses/data.js';
import { readOperand } from './operand.js';
import { throughOperator } from './through-operator.js';

/** The operator sizes the function; one with no size of its own is sized by the function instead. */
function readParts(fn: TermInput, input: OperatorInput, context: Context): NonNullable<Term['composed']> {
  let operator: Operator;
  try {
    operator = context.operator(input);
  } catch (error) {
    if (!(error instanceof UnknownSpace)) throw error;
    const { term, space } = readOperand(fn, context);
    return { operator: operatorInto(input, space, context), outer: term };
  }
  return { operator, outer: context.term(fn, operator.range) };
}

/**
 * f(Ax). It has a prox when AA* = c·I, as for an orthogonal map or the synthesis of a tight frame, and a
 * gradient for every A when f has one.
 *
 * @example precompose({ fn: 'l1', operator: 'dct' }) // sparsity of the cosine coefficients
 */
export const precompose = defineProx({
  name: 'precompose',
  summary: 'A function of an orthogonal map or tight frame, f(Ax).',
  options: z.strictObject({
    fn: option.term().describe('the function'),
    operator: option.operator().describe('A, with AA* = c·I unless the function is smooth'),
  }),
  create(options, context) {
    const { operator, outer } = readParts(options.fn, options.operator, context);
    const term = throughOperator(outer, operator, context);
    if (term.prox || term.gradient) return term as Prox;
    throw context.invalid(
      `${nameOf(outer)} has no prox through ${nameOf(operator)}, which does not declare orthogonal rows. Use composite: [{ fn, operator }].`,
    );
  },
});
