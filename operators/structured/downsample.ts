import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import { defineOperator } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { domainOf, domainOptions, gridOf, onGrid } from '../domain.js';
import { completed } from '../properties.js';
import { gather } from './gather.js';
import { gridSources, perAxis, perAxisOption } from './grid.js';

/** The mean of each block, from the operator that copies one value to every point of its block. */
function blockMeans(spread: Operator, { allocate, vector }: Context): Operator {
  const { domain: coarse, range: fine } = spread;
  const weights = allocate(coarse.size);
  spread.adjoint(weights, new Float64Array(fine.size).fill(1));
  weights.set(weights.map((count) => 1 / count));
  // The first block is the largest, and the last the smallest.
  const largest = weights[weights.length - 1];
  const shares = allocate(coarse.size);
  return {
    domain: fine,
    range: coarse,
    properties: completed({
      norm: Math.sqrt(largest),
      orthogonalRows: weights[0] === largest ? largest : undefined,
    }),
    apply(out, x) {
      spread.adjoint(out, x);
      vector.multiply(out, out, weights);
    },
    adjoint(out, y) {
      vector.multiply(shares, y, weights);
      spread.apply(out, shares);
    },
  };
}

/**
 * One value for each block of `factor` entries along every axis but colour: its mean, or its first entry.
 * An axis of length n becomes ⌈n/factor⌉; a block that is cut short is the mean of what it has.
 *
 * @example downsample({ factor: 2 }) // 5 × 4 pixels become 3 × 2
 */
export const downsample = defineOperator({
  name: 'downsample',
  summary: 'Shrinks each axis by a whole factor, by block means or by picking.',
  options: z.strictObject({
    factor: perAxisOption(1).describe('the side of a block: one number, or one for each axis'),
    method: z.enum(['mean', 'pick']).default('mean').describe("each block's mean, or its first entry"),
    ...domainOptions,
  }),
  create({ factor, method, ...options }, context) {
    const domain = domainOf(options, context);
    const factors = perAxis(factor, 'factor', domain, context);
    const fine = gridOf(domain);
    const coarse = fine.map((length, axis) => Math.ceil(length / factors[axis]));
    const range = onGrid(coarse, domain);
    if (method === 'pick' || range.size === domain.size)
      return gather(
        domain,
        range,
        gridSources(fine, coarse, (axis, block) => block * factors[axis]),
      );
    const blocks = gridSources(coarse, fine, (axis, position) => Math.floor(position / factors[axis]));
    return blockMeans(gather(range, domain, blocks), context);
  },
});
