import { z } from '../../core/schema.js';

/** The schema of an option that is a user's function. */
export function callback<Call>(): z.ZodCustom<Call, Call> {
  return z.custom<Call>((value) => typeof value === 'function', 'expected a function');
}

/** The same for a gradient: one that took x alone and returned its result would be read as 0. */
export function gradientCallback<Call extends (...parameters: never[]) => unknown>(): z.ZodCustom<
  Call,
  Call
> {
  return callback<Call>().refine(
    (call) => typeof call !== 'function' || call.length !== 1,
    'expected a function (out, x) that writes the gradient into out',
  );
}
