// The three ways to hold a model to its data: exactly, within σ, or by a squared distance weighed against λ.
import type { ArrayInput } from '../../core/contracts/arrays.js';
import type { Spec } from '../../core/contracts/plugin.js';
import { z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';

export const misfitFields = {
  lambda: z
    .number()
    .positive()
    .optional()
    .describe('the weight λ of the penalty against half the squared residual'),
  sigma: z
    .number()
    .nonnegative()
    .optional()
    .describe('in place of lambda: the largest norm of the residual; 0 by default'),
};

type Misfit = z.output<z.ZodObject<typeof misfitFields>>;

/** The arguments of a schema's `refine`. */
export const oneMisfit = [
  ({ lambda, sigma }: Misfit): boolean => lambda === undefined || sigma === undefined,
  'give lambda or sigma, not both',
] as const;

export function misfitOf({ lambda, sigma }: Misfit, b: ArrayInput): Spec {
  if (lambda) return builtIn('least-squares', { b });
  return sigma ? builtIn('l2-ball', { centre: b, radius: sigma }) : builtIn('point', { at: b });
}
