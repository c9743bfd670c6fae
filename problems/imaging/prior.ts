// The penalty of an image problem: total variation, or whatever the user puts in its place.
import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Spec } from '../../core/contracts/plugin.js';
import type { CompositeProblem } from '../../core/contracts/problem.js';
import { option, z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { relaxed } from '../../core/variants.js';
import { lambdaOption } from '../regression/pose.js';

export const priorFields = {
  lambda: lambdaOption,
  isotropic: z
    .boolean()
    .optional()
    .describe("TV sums the gradient's 2-norms (the default), and not the magnitudes of its parts"),
  coupled: z
    .boolean()
    .optional()
    .describe('each 2-norm of TV also runs over the colours, so that they share their edges'),
  regularizer: option.term().optional().describe('a penalty or a denoiser that takes the place of TV'),
  transform: option
    .operator()
    .optional()
    .describe('the penalty is taken of this transform of x, such as wavelets, and is ℓ1 by default'),
};

export type PriorData = z.output<z.ZodObject<typeof priorFields>>;

export const isTotalVariation = ({ regularizer, transform }: PriorData): boolean =>
  regularizer === undefined && transform === undefined;

/** On photographs, stretching the steps this far saves a quarter to a half of the iterations. */
const RELAXATION = 1.8;

/** The default algorithm of an inverse problem under TV. Under any other penalty the structure decides. */
export function algorithmFor(
  data: PriorData,
  base: 'chambolle-pock' | 'admm' = 'chambolle-pock',
): Spec | undefined {
  return isTotalVariation(data) ? relaxed(builtIn(base), RELAXATION) : undefined;
}

/** λ·TV(x), λ·regularizer(x) or λ·regularizer(transform·x), as the terms of a problem on `space`. */
export function priorOf(data: PriorData, space: Space, context: Context): CompositeProblem {
  const { lambda: weight, isotropic = true, coupled = false, regularizer, transform } = data;
  const variable = { shape: space.shape, channels: space.channels };
  if (isTotalVariation(data)) {
    if (coupled && !isotropic)
      throw context.invalid('coupled is true, but isotropic is false. Only a 2-norm can couple colours.');
    const fn = isotropic
      ? builtIn('l21', { weight, channels: coupled && space.channels })
      : builtIn('l1', { weight });
    return { ...variable, composite: [{ fn, operator: builtIn('gradient') }] };
  }
  const stray = (['isotropic', 'coupled'] as const).find((name) => data[name] !== undefined);
  if (stray) throw context.invalid(`${stray} belongs to TV, which regularizer or transform has replaced.`);
  const fn =
    regularizer && weight > 0
      ? builtIn('scale', { fn: regularizer, factor: weight })
      : builtIn('l1', { weight });
  return { ...variable, ...(transform ? { composite: [{ fn, operator: transform }] } : { regularizer: fn }) };
}
