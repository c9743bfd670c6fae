import { nameOf } from '../../core/context/adopt.js';
import type { Prox } from '../../core/contracts/term.js';
import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { throughOperator } from './through-operator.js';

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
    const operator = context.operator(options.operator);
    const outer = context.term(options.fn, operator.range);
    const term = throughOperator(outer, operator, context);
    if (term.prox || term.gradient) return term as Prox;
    throw context.invalid(
      `${nameOf(outer)} has no prox through ${nameOf(operator)}, which does not declare orthogonal rows. Use composite: [{ fn, operator }].`,
    );
  },
});
