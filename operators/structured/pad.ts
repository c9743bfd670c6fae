import { defineOperator } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { domainOf, domainOptions, gridOf, onGrid } from '../domain.js';
import { gather, NOWHERE } from './gather.js';
import { gridSources, perAxis, perAxisOption } from './grid.js';

const wrapped = (position: number, length: number): number => ((position % length) + length) % length;

/** The entry that stands at a position, inside the axis or beyond it. */
const SOURCE_AT = {
  zero: (position, length) => (position >= 0 && position < length ? position : NOWHERE),
  edge: (position, length) => Math.min(Math.max(position, 0), length - 1),
  periodic: wrapped,
  reflect: (position, length) => Math.min(wrapped(position, 2 * length), wrapped(-1 - position, 2 * length)),
} satisfies Record<string, typeof wrapped>;

/**
 * Extends every axis but colour. Two entries before `a b c` are `0 0` ('zero'), `a a` ('edge'), `b c`
 * ('periodic') or `b a` ('reflect'). The adjoint of padding with zeros crops.
 *
 * @example pad({ before: 2, after: [2, 3], edges: 'reflect' })
 */
export const pad = defineOperator({
  name: 'pad',
  summary: 'Extends each axis with zeros or with copies of its entries.',
  options: z.strictObject({
    before: perAxisOption(0)
      .default(0)
      .describe('entries added at the start: one number, or one for each axis'),
    after: perAxisOption(0).default(0).describe('entries added at the end: one number, or one for each axis'),
    edges: z.enum(['zero', 'edge', 'periodic', 'reflect']).default('zero').describe('what fills them'),
    ...domainOptions,
  }),
  create({ before, after, edges, ...options }, context) {
    const domain = domainOf(options, context);
    const leading = perAxis(before, 'before', domain, context);
    const trailing = perAxis(after, 'after', domain, context);
    const grid = gridOf(domain);
    const padded = grid.map((length, axis) => leading[axis] + length + trailing[axis]);
    const sources = gridSources(grid, padded, (axis, position) =>
      SOURCE_AT[edges](position - leading[axis], grid[axis]),
    );
    return gather(domain, onGrid(padded, domain), sources);
  },
});
