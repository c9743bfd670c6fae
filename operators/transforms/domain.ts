import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import { spaceText } from '../../core/space.js';
import { domainOf, gridOf, type DomainOptions } from '../domain.js';

/** The domain of a transform, which must have an axis to work along. */
export function transformDomain(options: DomainOptions, context: Context): Space {
  const domain = domainOf(options, context);
  if (gridOf(domain).length > 0) return domain;
  throw context.invalid(
    `the input (${spaceText(domain)}) has no axis besides colour. Give a shape that has one.`,
  );
}
