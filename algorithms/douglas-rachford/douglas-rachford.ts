import { defineAlgorithm } from '../../core/algorithm.js';
import type { Setting } from '../../core/contracts/algorithm.js';
import type { Context } from '../../core/contracts/context.js';
import { z } from '../../core/schema.js';
import { penaltyOption } from '../stages/balance.js';
import {
  begin,
  DEFAULT_INERTIA,
  extrapolateState,
  fixedPointVariants,
  relaxState,
} from '../stages/fixed-point.js';
import {
  DouglasRachfordState,
  governAndAdapt,
  resolveFirst,
  resolveReflection,
} from '../stages/inclusion/douglas-rachford.js';
import { defaultRelaxation } from '../stages/inertia-bounds.js';
import { momentumOption } from '../stages/momentum.js';

const options = z.strictObject({ penalty: penaltyOption('a rule for 1/γ, or a fixed 1/γ') });

/**
 * For 0 ∈ A(x) + B(x), or min f + g with B = ∂g: y = J_{γB}(w), w⁺ = w + J_{γA}(2y − w) − y. The answer is y. With
 * one operator it is the proximal point method.
 *
 * @example minimize({ inclusion: [{ resolvent }, 'nonnegative'], shape: [n] }, { algorithm: 'douglas-rachford' })
 */
export const douglasRachford = defineAlgorithm({
  name: 'douglas-rachford',
  summary: 'Douglas-Rachford splitting of two functions or monotone operators.',
  options,
  state: (context: Context, setting: Setting, { penalty }: z.output<typeof options>) =>
    new DouglasRachfordState(context, setting, penalty),
  stages: () => ({
    relaxation: undefined,
    inertia: undefined,
    begin: begin<DouglasRachfordState>(),
    first: resolveFirst(),
    second: resolveReflection(),
    govern: governAndAdapt(),
  }),
  variants: fixedPointVariants,
});

/**
 * Boţ, Csetnek and Hendrich's inertial form: w̄ = w + α(w − w⁻), w⁺ = w̄ + λ(x − y).
 *
 * @example lasso(data, { algorithm: inertialDouglasRachford({ inertia: 0.1 }) })
 */
export const inertialDouglasRachford = douglasRachford.derive(
  'inertial-douglas-rachford',
  ({ inertia = DEFAULT_INERTIA, relaxation = defaultRelaxation(inertia) }, state) => ({
    replace: {
      relaxation: relaxState(state, relaxation),
      inertia: extrapolateState(state, inertia),
    },
  }),
  {
    summary: 'Douglas-Rachford splitting with inertia and relaxation.',
    options: options.extend({
      inertia: momentumOption("α, or a rule such as 'summable'; 0.2 by default"),
      relaxation: z
        .number()
        .positive()
        .optional()
        .describe('λ; the largest proven one for a constant α, and 1.5 under a rule'),
    }),
    base: ({ penalty }) => ({ penalty }),
  },
);
