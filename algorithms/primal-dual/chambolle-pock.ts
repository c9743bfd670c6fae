import { defineAlgorithm } from '../../core/algorithm.js';
import type { Setting } from '../../core/contracts/algorithm.js';
import type { Context } from '../../core/contracts/context.js';
import { z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { primalDualForm } from '../forms/primal-dual.js';
import { penaltyOption } from '../stages/balance.js';
import { begin, fixedPointVariants } from '../stages/fixed-point.js';
import { adaptSteps, dualStep, HybridGradientState, primalStep } from '../stages/primal-dual/steps.js';

/** The share of g's strong convexity that acceleration uses; all of it shortens τ too soon. */
const ACCELERATION = 0.5;

const options = z.strictObject({
  extrapolate: z
    .enum(['primal', 'dual'])
    .default('primal')
    .describe('the variable that is stepped first, and extrapolated'),
  step: penaltyOption('a rule for the dual step σ, or a fixed σ; adaptive by default'),
  primalStep: z.number().positive().optional().describe('the first τ; 0.99/(σ‖B‖²) by default'),
  accelerate: z
    .boolean()
    .optional()
    .describe('use the strong convexity of g; the default where no hᵢ is smooth'),
});

function chambollePockState(
  context: Context,
  setting: Setting,
  given: z.output<typeof options>,
): HybridGradientState {
  const form = primalDualForm(context, setting.model, 'prox');
  const convexity = ACCELERATION * (form.regularizer.properties?.strongConvexity ?? 0);
  const plain = given.extrapolate === 'primal' && !setting.variants;
  const chosen = given.step !== undefined || given.primalStep !== undefined;
  const accelerate =
    given.accelerate ??
    (convexity > 0 && plain && !chosen && form.terms.length > 0 && !form.terms.some(({ fn }) => fn.gradient));
  if (accelerate && !(convexity > 0 && given.extrapolate === 'primal'))
    throw context.invalid("accelerate needs a strongly convex g, and extrapolate: 'primal'.");
  context.note('accelerated', accelerate);

  const fixed = accelerate || given.primalStep !== undefined;
  const state = new HybridGradientState(context, setting, form, {
    dualStep: given.step ?? (fixed ? 1 : builtIn('adaptive-primal-dual')),
  });
  // A warm start is like a run that is already some way along, with the shorter τ that it would have there.
  const tau = given.primalStep ?? (setting.start.multiplier ? 0.05 : 1) / convexity;
  if (fixed && given.step === undefined) state.balance.penalty = state.product / tau;
  if (given.primalStep !== undefined) state.setProduct(given.primalStep * state.balance.penalty);
  if (accelerate) state.convexity = convexity;
  return state;
}

/**
 * Chambolle and Pock, "A First-Order Primal-Dual Algorithm for Convex Problems with Applications to Imaging":
 * x⁺ = prox_{τg}(x − τB*y), y⁺ = prox_{σh*}(y + σB(x⁺ + θ(x⁺ − x))).
 *
 * @example lasso(data, { algorithm: chambollePock({ extrapolate: 'dual' }) })
 */
export const chambollePock = defineAlgorithm({
  name: 'chambolle-pock',
  summary: 'The primal-dual hybrid gradient method, with adaptive or accelerated steps.',
  options,
  state: chambollePockState,
  stages: ({ extrapolate }) => ({
    relaxation: undefined,
    inertia: undefined,
    begin: begin(),
    ...(extrapolate === 'primal'
      ? { primal: primalStep(), dual: dualStep('extrapolated') }
      : { dual: dualStep('last'), primal: primalStep({ extrapolated: true }) }),
    steps: adaptSteps(),
  }),
  variants: fixedPointVariants,
});
