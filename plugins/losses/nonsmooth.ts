import type { Context } from '../../core/contracts/context.js';
import type { Prox, Term } from '../../core/contracts/term.js';

/** Refuses a loss that has neither a gradient nor, through its operator, a prox. */
export function needingProx(loss: Term, context: Context): Prox {
  if (loss.prox) return loss as Prox;
  throw context.invalid(
    'it is not smooth, and has no prox through an A whose rows are not orthogonal. Leave A out, and use composite: [{ fn, operator: A }].',
  );
}
