import { defineAlgorithm } from '../../core/algorithm.js';
import type { Setting } from '../../core/contracts/algorithm.js';
import type { Context } from '../../core/contracts/context.js';
import { entryCount } from '../../core/space.js';
import { z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { demandSoleConstraint } from '../forms/constraint.js';
import { primalDualForm } from '../forms/primal-dual.js';
import { withScratch } from '../forms/scale.js';
import { begin } from '../stages/fixed-point.js';
import { adaptSteps, dualStep, HybridGradientState, primalStep } from '../stages/primal-dual/steps.js';

const options = z.strictObject({
  alpha: z
    .number()
    .positive()
    .optional()
    .describe('the first α, whose inverse is the threshold; 20(m/n)‖A‖²/‖A*b‖∞ by default'),
  ratio: z.number().positive().default(0.999).describe('(β/α)‖A‖²'),
  raises: z
    .union([z.int().nonnegative(), z.enum(['adaptive', 'paper'])])
    .default('adaptive')
    .describe(
      "how often α is raised: a number, as the run calls for, or ⌊log₁₀((n/m)‖A*b‖∞)⌋ + 1, which depends on the data's units",
    ),
  every: z.int().positive().default(20).describe('the iterations between raises'),
  factor: z.number().positive().default(4).describe('the factor of a raise'),
  keepMultiplier: z
    .boolean()
    .default(false)
    .describe('leave the multiplier as it is at a raise, and not its scaled form'),
});

function proximityState(
  context: Context,
  setting: Setting,
  { alpha, ratio, raises, every, factor }: z.output<typeof options>,
): HybridGradientState {
  const { operator, b } = demandSoleConstraint(context, setting.model);
  const form = primalDualForm(context, setting.model, 'prox');
  const sampling = entryCount(operator.range) / entryCount(operator.domain);
  const [largest, weight] = withScratch(context, ({ allocate, vector }) => {
    const x = allocate(operator.domain.size);
    const unit = form.regularizer.value?.(x.fill(1, 0, 1));
    operator.adjoint(x, b);
    return [vector.maxAbs(x) || 1, unit && unit < Infinity ? unit : 1];
  });
  const squaredNorm = context.norm(operator) ** 2 || 1;
  const initial = ((alpha ?? (20 * weight * sampling * squaredNorm) / largest) * ratio) / squaredNorm;
  const times = raises === 'paper' ? Math.max(0, Math.floor(Math.log10(largest / sampling)) + 1) : raises;
  const rule =
    times === 'adaptive'
      ? builtIn('adaptive-primal-dual', { initial, every })
      : builtIn('geometric', { initial, factor, every, times });
  const state = new HybridGradientState(context, setting, form, { dualStep: rule });
  state.setProduct(ratio / squaredNorm);
  if (!setting.start.x) {
    // From y = βb the first dual step lands on 0, and the first extrapolation is the paper's −βb.
    context.vector.scale(state.slots.current.y, initial, b);
    state.updatePull();
  }
  return state;
}

/**
 * Chen, Shen, Suter and Xu, "A fast and accurate algorithm for ℓ1 minimization problems in compressive sampling":
 * u⁺ = shrink(u − (β/α)A*(2v − v⁻), 1/α), v⁺ = shrink₂(Au⁺ + v − b, σ), with α and β raised together.
 *
 * @example basisPursuit({ A, b }, { algorithm: proximityL1({ raises: 6 }) })
 */
export const proximityL1 = defineAlgorithm({
  name: 'proximity-l1',
  summary: 'A primal-dual method for constrained ℓ1 problems, with a falling threshold.',
  options,
  state: proximityState,
  stages: ({ raises, keepMultiplier }) => ({
    begin: begin(),
    dual: dualStep('last'),
    primal: primalStep({ extrapolated: true }),
    steps: adaptSteps({ carryDual: raises !== 'adaptive' && !keepMultiplier }),
  }),
});
