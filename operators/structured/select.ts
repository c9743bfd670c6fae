import type { Space } from '../../core/contracts/arrays.js';
import type { Context, ResidentArray } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import { defineOperator } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { entryCount, spaceOf, spaceText } from '../../core/space.js';
import { domainOf, domainOptions, onGrid } from '../domain.js';
import { gather } from './gather.js';
import { entriesPerValue } from './per-entry.js';

const listOf = (count: number, { complex }: Space): Space => spaceOf([count], { complex });

function byIndices({ data }: ResidentArray, domain: Space, context: Context): Operator {
  const entries = entryCount(domain);
  const bad = data.findIndex((index) => !Number.isInteger(index) || index < 0 || index >= entries);
  if (bad >= 0) {
    throw context.invalid(
      `indices[${bad}] is ${data[bad]}, but an input of shape ${spaceText(domain)} takes whole numbers from 0 to ${entries - 1}.`,
    );
  }
  return gather(domain, listOf(data.length, domain), Int32Array.from(data));
}

function byMask({ data, space }: ResidentArray, domain: Space, context: Context): Operator {
  entriesPerValue(space, domain, 'mask', context);
  const kept = Int32Array.from(data.keys()).filter((i) => data[i] !== 0);
  if (kept.length === 0) throw context.invalid('mask is zero everywhere, so it selects nothing.');
  const wholePixels = space.shape.length < domain.shape.length;
  return gather(domain, wholePixels ? onGrid([kept.length], domain) : listOf(kept.length, domain), kept);
}

/**
 * x ↦ (x[indices[k]])ₖ, or the entries at which `mask` is not zero, in row-major order. A mask without the
 * colour axis keeps whole pixels.
 *
 * @example compose({ operators: [select({ indices: [0, 3, 4] }), 'dct'] }) // three rows of the DCT
 */
export const select = defineOperator({
  name: 'select',
  summary: 'Keeps some entries, given by their indices or by a mask.',
  options: z.strictObject({
    indices: option.array('vector').optional().describe('row-major positions, from 0; they may repeat'),
    mask: option
      .array()
      .optional()
      .describe("not zero where an entry is kept; in the input's shape, with or without colour"),
    ...domainOptions,
  }),
  create({ indices, mask, ...options }, context) {
    const [name, input] = mask ? ['mask', mask] : ['indices', indices];
    if (!input || (mask && indices)) throw context.invalid('give either indices or a mask.');
    const array = context.array(input, name);
    if (array.space.complex) throw context.invalid(`${name} must be real, not complex.`);
    if (mask) return byMask(array, domainOf(options, context, array.space), context);
    if (array.space.shape.length > 1)
      throw context.invalid(
        `indices has shape ${spaceText(array.space)}, but must be a flat list of row-major positions.`,
      );
    return byIndices(array, domainOf(options, context), context);
  },
});
