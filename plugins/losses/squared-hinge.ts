import type { Smooth } from '../../core/contracts/term.js';
import { defineSmooth } from '../../core/define.js';
import { z } from '../../core/schema.js';
import type { EntryLoss } from './entrywise.js';
import { classifierLoss, classifierOptions } from './labels.js';

const shortfall = (z: number, b: number): number => Math.max(1 - b * z, 0);

const SQUARED_HINGE: EntryLoss = {
  value: (z, b) => shortfall(z, b) ** 2,
  slope: (z, b) => -2 * b * shortfall(z, b),
  curvature: (z, b) => 2 * Math.sign(shortfall(z, b)),
  lipschitz: 2,
  prox: (v, b, step) => (b * v >= 1 ? v : (v + 2 * step * b) / (1 + 2 * step)),
  conjugate: {
    value: (y, b) => b * y + (y * y) / 4,
    lower: (b) => (b > 0 ? -Infinity : 0),
    upper: (b) => (b > 0 ? 0 : Infinity),
  },
};

/**
 * weight·Σ max(1 − bᵢ(Ax)ᵢ, 0)², with the two labels in b read as ±1.
 *
 * @example evaluate(squaredHinge({ b: [1, -1] }), [-1, -1]); // 4
 */
export const squaredHinge = defineSmooth({
  name: 'squared-hinge',
  summary: 'The squared hinge loss weight·Σ max(1 − bᵢ(Ax)ᵢ, 0)².',
  options: z.strictObject(classifierOptions),
  properties: { convex: true },
  create: (options, context) => classifierLoss(SQUARED_HINGE, options, context) as Smooth,
});
