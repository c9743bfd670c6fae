// Alves, Eckstein, Geremia and Melo, "Relative-error inertial-relaxed inexact versions of Douglas-Rachford and ADMM
// splitting algorithms". Its three algorithms are one in different variables: (s, b, r) = (x, −p, z) and γ = 1/c.
import { defineAlgorithm } from '../../core/algorithm.js';
import { unsuitable } from '../../core/needs.js';
import { option, z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { penaltyOption } from '../stages/balance.js';
import { begin, DEFAULT_INERTIA, expectProvenStretch, extrapolateState } from '../stages/fixed-point.js';
import { InexactState } from '../stages/inclusion/inexact-state.js';
import {
  adaptInexact,
  correctMultiplier,
  innerStep,
  startInner,
  untilAccepted,
} from '../stages/inclusion/inexact.js';
import { expectProven, momentumOption } from '../stages/momentum.js';

const common = z.strictObject({
  penalty: penaltyOption('a rule for c = 1/γ, or a fixed c'),
  inertia: momentumOption('α; 0.18966 by default, and 0 with a rule that does not project'),
  relaxation: z
    .number()
    .positive()
    .optional()
    .describe('ρ; 1.4882 by default, and 1 with a rule that does not project'),
  solver: option
    .spec('inner-solver')
    .optional()
    .describe(
      'conjugate gradients for a quadratic, L-BFGS for another function, and gradient steps for an operator',
    ),
  innerSteps: z.int().positive().default(200).describe('the most inner steps in one iteration'),
});

const withSigma = common.extend({
  sigma: z.number().min(0).lt(1).default(0.9).describe('the relative error σ that is accepted'),
});

const sumRule = ({ sigma, ...options }: z.output<typeof withSigma>) => ({
  ...options,
  acceptance: builtIn('hybrid-projection', { sigma, test: 'sum' }),
});

/**
 * ADMM on x = z whose smooth block is iterated only until its gradient is small against the step's own size.
 * A relaxed projection then makes up for the error.
 *
 * @example sparseLogistic(data, { algorithm: inexactInertialAdmm({ inertia: 0.1, relaxation: 1.76 }) })
 */
export const inexactInertialAdmm = defineAlgorithm({
  name: 'inexact-inertial-admm',
  summary: 'Inertial, relaxed ADMM whose smooth block is solved only to a relative error.',
  options: common.extend({
    acceptance: option
      .spec('acceptance')
      .optional()
      .describe("when the inner solver has done enough; 'hybrid-projection' by default"),
  }),
  state: (context, setting, { penalty, solver }) => new InexactState(context, setting, penalty, solver),
  stages({ acceptance = builtIn('hybrid-projection'), innerSteps, ...given }, state) {
    const rule = state.context.plugin('acceptance', acceptance, undefined);
    const { correction = 'projection' } = rule;
    const projects = correction === 'projection';
    const { inertia = projects ? 0.18966 : 0, relaxation = projects ? 1.4882 : 1 } = given;
    expectProven(
      state.context,
      projects || (inertia === 0 && relaxation === 1),
      'α = 0 and ρ = 1 under a rule that does not project',
    );
    expectProvenStretch(state, { relaxation });
    return {
      inertia: inertia !== 0 && extrapolateState(state, inertia),
      begin: begin<InexactState>(),
      start: startInner(true),
      inner: untilAccepted(rule, innerSteps, innerStep(correction)),
      correction: correctMultiplier(correction, relaxation),
      penalty: adaptInexact(),
    };
  },
  variants: (_, state) => ({
    inertia: (rule = DEFAULT_INERTIA) => ({ replace: { inertia: extrapolateState(state, rule) } }),
  }),
});

/**
 * For 0 ∈ A(x) + B(x), where A has a resolvent and B is solved by iteration to the relative error σ.
 *
 * @example minimize({ inclusion: ['nonnegative', { apply, lipschitz }], shape: [n] }, { algorithm: 'inexact-douglas-rachford' })
 */
export const inexactDouglasRachford = inexactInertialAdmm.derive(
  'inexact-douglas-rachford',
  {},
  {
    summary:
      'Inertial, relaxed Douglas-Rachford splitting with one resolvent found only to a relative error.',
    options: withSigma,
    base: sumRule,
  },
);

/**
 * The hybrid proximal projection method for 0 ∈ T(z): from w = z + α(z − z⁻), find v ∈ T(z̃) with
 * ‖λv + z̃ − w‖² ≤ σ²(‖z̃ − w‖² + ‖λv‖²), and project w towards the hyperplane through z̃ normal to v.
 *
 * @example minimize({ inclusion: [{ apply, lipschitz }], shape: [n] }, { algorithm: inertialRelaxedHpp({ sigma: 0.5 }) })
 */
export const inertialRelaxedHpp = inexactInertialAdmm.derive(
  'inertial-relaxed-hpp',
  (_, { form, context }) => {
    if (form.easy.term?.hessian?.weight !== 0)
      throw unsuitable(context, 'one monotone operator, or one smooth function');
    return { replace: { start: startInner(false) } };
  },
  {
    summary: 'The inertial, relaxed, inexact proximal point method for one monotone operator.',
    options: withSigma,
    base: sumRule,
  },
);
