import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import { option, z } from '../../core/schema.js';
import { spaceOf, spaceText } from '../../core/space.js';

/** The options with which a transform states its domain. */
export const domainOptions = {
  shape: option.shape().optional().describe("the shape of the input; by default the variable's"),
  complex: z.boolean().optional().describe('the input is complex; by default as the variable is'),
  channels: z.boolean().optional().describe('the last axis is colour, and each colour is treated alone'),
};

/** The domain that the options state, completed from the variable's space. */
export function domainOf(options: z.infer<z.ZodObject<typeof domainOptions>>, context: Context): Space {
  const shape = options.shape ?? context.space.shape;
  const known = context.knownSpace;
  const domain = spaceOf(shape, {
    complex: options.complex ?? known?.complex,
    channels: options.channels ?? (known?.channels && known.shape.join() === shape.join()),
  });
  if (shape.length < (domain.channels ? 2 : 1)) {
    throw context.invalid(
      `the input (${spaceText(domain)}) has no axis to work along${domain.channels ? ' besides colour' : ''}. Give a shape that has one.`,
    );
  }
  return domain;
}
