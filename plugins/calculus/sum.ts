import { nameOf } from '../../core/context/adopt.js';
import type { Smooth } from '../../core/contracts/term.js';
import { defineSmooth } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { readTerms } from './operand.js';
import { summed } from './summed.js';

/**
 * Σ fᵢ(x), for smooth functions of one variable.
 *
 * @example sum({ terms: [{ use: 'logistic', A, b }, { use: 'squared-l2', weight: 0.1 }] })
 */
export const sum = defineSmooth({
  name: 'sum',
  summary: 'The sum of smooth functions.',
  options: z.strictObject({ terms: z.array(option.term()).min(1).describe('the smooth functions') }),
  create(options, context) {
    const { terms, space } = readTerms(options.terms, context);
    const rough = terms.findIndex((term) => !term.gradient || !term.value);
    if (rough >= 0) {
      throw context.invalid(
        `terms[${rough}], ${nameOf(terms[rough])}, is not smooth. Give it as the problem's regularizer, or under composite.`,
      );
    }
    return (terms.length === 1 ? { ...terms[0], space } : summed(terms, space, context)) as Smooth;
  },
});
