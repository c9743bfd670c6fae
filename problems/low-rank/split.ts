// The two penalties that split a matrix into low rank plus sparse, and the method that suits them.
import type { Context } from '../../core/contracts/context.js';
import type { Spec } from '../../core/contracts/plugin.js';
import { option, z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import type { SpectralTerm } from '../../plugins/spectral/singular-values.js';
import { shaped } from '../imaging/image.js';
import type { Observed } from './observed.js';

export interface SplitFields {
  readonly lowRank: Float64Array;
  readonly sparse: Float64Array;
  /** The rank of `lowRank`. */
  readonly rank: number;
}

export const splitFields = {
  lambda: z
    .number()
    .positive()
    .optional()
    .describe('the weight λ of S; 1/√(observed entries along the longer side) by default'),
  nonconvex: z
    .boolean()
    .default(false)
    .describe("log-sum penalties at the data's scale, which bear higher ranks and more outliers"),
  penalty: option
    .term()
    .optional()
    .describe('a function of your own in place of Σ|·|, on the singular values of L and on S'),
};

export interface Split {
  readonly lambda: number;
  /** The penalties are ‖L‖_* and λ‖S‖₁. */
  readonly norms: boolean;
  readonly lowRank: SpectralTerm;
  readonly sparse: Spec;
  readonly algorithm: (blocks: number) => Spec;
}

/**
 * The background swamps ‖M‖, so a relative primal residual that matched the dual one would mean too low a penalty.
 * This ratio gave the fewest iterations on video and on random matrices alike. A low start keeps the first ranks low.
 */
const GROWTH = { start: 0.12, factor: 1.7, balance: 0.012, times: 100 };
const RELAXATION = 1.6;
/**
 * Without convexity L never gives back an outlier, so S must get them first, at a low penalty. The iterates then
 * settle only once the penalty is well above the functions' curvature, whatever the residuals say.
 */
const NONCONVEX_GROWTH = { start: 0.02, factor: 1.2, times: 36 };

export function splitOf(
  { data, space, mask }: Omit<Observed, 'shape'>,
  { nonconvex, penalty, ...given }: z.output<z.ZodObject<typeof splitFields>>,
  context: Context,
): Split {
  if (nonconvex && penalty) throw context.invalid('give nonconvex or a penalty of your own, not both.');
  const count = mask ? context.vector.sumAbs(mask) : data.length;
  const typical = context.vector.sumAbs(data) / count || 1;
  const root = Math.sqrt(count / Math.min(...space.shape));
  const { lambda = 1 / root } = given;
  // Each log-sum has the slope 1 at 0, and bends where its values are as large as the data's.
  const bent = (size: number) => penalty ?? builtIn('log-sum', { epsilon: size, weight: size });
  const norms = !nonconvex && penalty === undefined;
  const { start, ...growth } = norms ? GROWTH : NONCONVEX_GROWTH;
  const rule = builtIn('geometric', { ...growth, initial: (start * Math.min(lambda, 1 / root)) / typical });
  const relaxation = norms ? RELAXATION : 1;
  const outliers = builtIn('scale', { fn: bent(typical), factor: lambda });
  const observed = (fn: Spec): Spec =>
    mask
      ? builtIn('precompose', { fn, operator: builtIn('select', { mask: shaped({ data: mask, space }) }) })
      : fn;
  return {
    lambda,
    norms,
    lowRank: context.term(
      norms ? builtIn('nuclear') : builtIn('spectral', { fn: bent(typical * root) }),
      space,
    ) as SpectralTerm,
    sparse: norms ? builtIn('l1', { weight: lambda, weights: mask }) : observed(outliers),
    algorithm: (blocks) =>
      blocks === 2
        ? builtIn('relaxed-admm', { penalty: rule, relaxation })
        : builtIn('inertial-proximal-admm', { penalty: rule, relaxation, proximal: 'standard' }),
  };
}
