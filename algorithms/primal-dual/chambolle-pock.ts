import { defineAlgorithm, type AlgorithmHelper } from '../../core/algorithm.js';
import type { Setting, Stages } from '../../core/contracts/algorithm.js';
import type { Context } from '../../core/contracts/context.js';
import { z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { primalDualForm } from '../forms/primal-dual.js';
import { penaltyOption } from '../stages/balance.js';
import { begin, fixedPointVariants } from '../stages/fixed-point.js';
import { adaptSteps, dualStep, HybridGradientState, primalStep } from '../stages/primal-dual/steps.js';
import { tvSweep } from '../stages/primal-dual/tv-sweep.js';

/** The share of g's strong convexity that acceleration uses; all of it shortens τ too soon. */
const ACCELERATION = 0.5;
/** A warm start is like a run that is some way along, and has this much of a cold start's τ. */
const WARM_STEP = 0.1;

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
  fused: z
    .boolean()
    .optional()
    .describe('make each iteration one pass over the image; the default for TV denoising'),
});

type Options = z.output<typeof options>;

function chambollePockState(context: Context, setting: Setting, given: Options): HybridGradientState {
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
  const tau = given.primalStep ?? (setting.start.multiplier ? WARM_STEP : 1) / convexity;
  if (fixed && given.step === undefined) state.balance.penalty = state.product / tau;
  if (given.primalStep !== undefined) state.setProduct(given.primalStep * state.balance.penalty);
  if (accelerate) state.convexity = convexity;
  const { centre } = form.regularizer;
  if (accelerate && centre && !setting.start.x) state.slots.current.x.set(centre);
  return state;
}

function chambollePockStages(
  { extrapolate, fused }: Options,
  state: HybridGradientState,
  preferFused: boolean,
): Stages<HybridGradientState> {
  const wanted = (fused ?? preferFused) && extrapolate === 'primal' && !state.setting.variants;
  const sweep = wanted ? tvSweep(state) : undefined;
  if (sweep) return { sweep };
  if (fused) {
    throw state.context.invalid(
      "fused needs the TV denoising of a real image with its colours apart, extrapolate: 'primal' and no variant. Leave it out.",
    );
  }
  return {
    relaxation: undefined,
    inertia: undefined,
    begin: begin(),
    ...(extrapolate === 'primal'
      ? { primal: primalStep(), dual: dualStep('extrapolated') }
      : { dual: dualStep('last'), primal: primalStep({ extrapolated: true }) }),
    steps: adaptSteps(),
  };
}

const assemble = (
  preferFused: boolean,
): AlgorithmHelper<HybridGradientState, Options, z.input<typeof options>> =>
  defineAlgorithm({
    name: 'chambolle-pock',
    summary: 'The primal-dual hybrid gradient method, with adaptive or accelerated steps.',
    options,
    state: chambollePockState,
    stages: (given, state) => chambollePockStages(given, state, preferFused),
    variants: fixedPointVariants,
  });

const separate = assemble(false);

/**
 * Chambolle and Pock, "A First-Order Primal-Dual Algorithm for Convex Problems with Applications to Imaging":
 * x⁺ = prox_{τg}(x − τB*y), y⁺ = prox_{σh*}(y + σB(x⁺ + θ(x⁺ − x))).
 * On TV denoising one stage, `sweep`, does all of that. A derived algorithm has the separate stages to edit.
 *
 * @example lasso(data, { algorithm: chambollePock({ extrapolate: 'dual' }) })
 */
export const chambollePock = Object.assign(assemble(true), { derive: separate.derive.bind(separate) });
