import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import { entryCount, spaceText } from '../../core/space.js';
import { gridOf, sameShape } from '../domain.js';

/** How many entries of the domain share each entry of the option `name`: one, or all the colours of a pixel. */
export function entriesPerValue(values: Space, domain: Space, name: string, context: Context): number {
  if (sameShape(values.shape, domain.shape) || sameShape(values.shape, gridOf(domain)))
    return entryCount(domain) / entryCount(values);
  const colour = domain.channels ? ', with or without its colour axis' : '';
  throw context.invalid(
    `${name} has shape ${spaceText(values)}, but the input has ${spaceText(domain)}. Give it the input's shape${colour}.`,
  );
}
