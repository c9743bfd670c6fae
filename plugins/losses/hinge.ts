import { defineProx } from '../../core/define.js';
import { z } from '../../core/schema.js';
import type { EntryLoss } from './entrywise.js';
import { classifierLoss, classifierOptions, unitSlopes } from './labels.js';
import { needingProx } from './nonsmooth.js';

const HINGE: EntryLoss = {
  value: (z, b) => Math.max(1 - b * z, 0),
  prox: (v, b, step) => b * Math.max(b * v, Math.min(b * v + step, 1)),
  conjugate: { ...unitSlopes, value: (y, b) => b * y },
};

/**
 * weight·Σ max(1 − bᵢxᵢ, 0), with the two labels in b read as ±1.
 *
 * @example minimize({ smooth: 'squared-l2', composite: [{ fn: hinge({ b }), operator: A }] }) // a linear SVM
 */
export const hinge = defineProx({
  name: 'hinge',
  summary: 'The hinge loss weight·Σ max(1 − bᵢxᵢ, 0).',
  options: z.strictObject(classifierOptions),
  properties: { convex: true },
  create: (options, context) => needingProx(classifierLoss(HINGE, options, context), context),
});
