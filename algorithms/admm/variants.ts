import { z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { pushPull, relaxPull } from '../stages/blocks/multiplier.js';
import { DEFAULT_INERTIA } from '../stages/fixed-point.js';
import { defaultRelaxation } from '../stages/inertia-bounds.js';
import { momentumOption } from '../stages/momentum.js';
import { admm, admmOptions } from './admm.js';

/**
 * Eckstein and Bertsekas's generalised ADMM: the second block and the multiplier see λ·(Mu⁺ + Nv − b) in place
 * of that residual.
 *
 * @example lasso(data, { algorithm: relaxedAdmm({ relaxation: 1.8 }) })
 */
export const relaxedAdmm = admm.derive(
  'relaxed-admm',
  ({ relaxation }, state) => ({ replace: { relaxation: relaxPull(state, relaxation) } }),
  {
    summary: 'ADMM with over-relaxation before the last block.',
    options: z.strictObject({ ...admmOptions, relaxation: z.number().positive().default(1.6).describe('λ') }),
    base: ({ penalty, solver }) => ({ penalty, solver }),
  },
);

/**
 * Yang and Tang, "An inertial alternating direction method of multipliers for solving a two-block separable convex
 * minimization problem": p ← α(p + βλr) is added to the multiplier that the second block sees.
 *
 * @example robustPca({ M }, { algorithm: inertialAdmm({ inertia: { use: 'summable', cap: 0.05 } }) })
 */
export const inertialAdmm = admm.derive(
  'inertial-admm',
  ({ inertia = DEFAULT_INERTIA, relaxation = defaultRelaxation(inertia) }, state) => ({
    replace: {
      relaxation: relaxPull(state, relaxation),
      inertia: pushPull(state, inertia),
    },
  }),
  {
    summary: 'ADMM with the inertia and relaxation of Douglas-Rachford on its dual.',
    options: z.strictObject({
      ...admmOptions,
      inertia: momentumOption("α, or a rule such as 'summable'; 0.2 by default"),
      relaxation: z
        .number()
        .positive()
        .optional()
        .describe('λ; the largest proven one for a constant α, and 1.5 under a rule'),
    }),
    base: ({ penalty, solver }) => ({ penalty, solver }),
  },
);

/**
 * Lin, Chen and Ma's inexact augmented Lagrangian method: one sweep for each multiplier step, with a penalty
 * that grows. By default it grows only while the constraint lags behind optimality, since a penalty that grows
 * regardless freezes the iterates short of the optimum.
 *
 * @example robustPca({ M }, { algorithm: inexactAlm({ growth: 1.5 }) })
 */
export const inexactAlm = admm.derive(
  'inexact-alm',
  {},
  {
    summary: 'ADMM with a growing penalty, as used for robust PCA.',
    options: z.strictObject({
      solver: admmOptions.solver,
      initial: z
        .number()
        .positive()
        .optional()
        .describe("the first penalty; from the data's scale by default"),
      growth: z.number().min(1).default(1.25).describe('the factor by which the penalty grows'),
      balance: z
        .number()
        .nonnegative()
        .default(1)
        .describe(
          'grow only while the primal residual is above this fraction of the dual one; 0 grows always',
        ),
    }),
    base: ({ solver, initial, growth, balance }) => ({
      solver,
      penalty: builtIn('geometric', { initial, factor: growth, times: 200, balance: balance || undefined }),
    }),
  },
);
