// Tang, Wu and Zhu, "A general framework for solving convex optimization problems involving the sum of three
// convex functions": min f(x) + g(x) + Σ hᵢ(Bᵢx) by an outer splitting whose prox an inner solver approximates.
import { pipe } from 'rxjs';
import { defineAlgorithm, type AlgorithmHelper } from '../../core/algorithm.js';
import type { Stages } from '../../core/contracts/algorithm.js';
import { z } from '../../core/schema.js';
import { begin, fixedPointVariants } from '../stages/fixed-point.js';
import { expectProven } from '../stages/momentum.js';
import {
  dualAscent,
  forwardBackwardOuter,
  innerLoop,
  primalDualStep,
  primalOfDual,
  ThreeFunctionState,
  threeOperatorOuter,
  type Outer,
} from '../stages/primal-dual/three-function.js';

const step = z.number().positive().optional().describe('the outer step γ; 1.9/L by default');
const schedule = z.strictObject({
  decay: z.number().gt(1).default(2),
  most: z.int().positive().default(100),
});
const inner = (fallback: number) =>
  z
    .union([z.int().positive(), schedule])
    .default(fallback)
    .describe('the number of inner steps, or { decay, most } for tolerances that fall as 1/k^decay');

export const dualOptions = z.strictObject({
  step,
  lambda: z.number().positive().optional().describe('the dual step λ; 1/‖B‖² by default'),
  inner: inner(1),
});

export const primalDualOptions = z.strictObject({
  step,
  tau: z.number().positive().default(1).describe('the inner primal step τ'),
  sigma: z.number().positive().optional().describe('the inner dual step σ; 1/(τ‖B‖²) by default'),
  inner: inner(3),
});

type InnerStages<Options> = (
  outer: Outer,
  options: Options,
  state: ThreeFunctionState,
) => Stages<ThreeFunctionState>;

/** Forward-backward on the dual of the prox. */
const dualInner: InnerStages<z.output<typeof dualOptions>> = (outer, { inner: count, ...given }, state) => {
  const { lambda = 1 / state.squaredNorm } = given;
  expectProven(
    state.context,
    lambda * state.squaredNorm <= (typeof count === 'number' ? 1.003 : 2),
    'λ‖B‖² ≤ 1, or below 2 with a schedule of inner tolerances',
  );
  return {
    inner: innerLoop(state, count, pipe(primalOfDual(outer), dualAscent(lambda))),
    primal: primalOfDual(outer),
  };
};

/** Chambolle and Pock's method on the prox. */
const primalDualInner: InnerStages<z.output<typeof primalDualOptions>> = (
  outer,
  { inner: count, tau, ...given },
  state,
) => {
  const { sigma = 1 / (tau * state.squaredNorm) } = given;
  expectProven(state.context, sigma * tau * state.squaredNorm <= 1.003, 'στ‖B‖² ≤ 1');
  return { inner: innerLoop(state, count, primalDualStep(outer, tau, sigma)) };
};

function threeFunction<Options extends { step?: number }, Input>(
  identity: { name: string; summary: string; options: z.ZodType<Options, Input> },
  outer: Outer,
  innerStages: InnerStages<Options>,
): AlgorithmHelper<ThreeFunctionState, Options, Input> {
  return defineAlgorithm<ThreeFunctionState, Options, Input>({
    ...identity,
    state: (context, setting, options) => new ThreeFunctionState(context, setting, options.step),
    stages: (options, state) => ({
      relaxation: undefined,
      inertia: undefined,
      begin: begin(),
      pose: outer.pose(),
      ...innerStages(outer, options, state),
      adopt: outer.adopt(),
    }),
    variants: fixedPointVariants,
  });
}

/**
 * x⁺ ≈ prox_{γ(g + h∘B)}(x − γ∇f(x)), by warm-started dual forward-backward steps.
 *
 * @example fusedLasso(data, { algorithm: dualForwardBackward({ inner: 5 }) })
 */
export const dualForwardBackward = threeFunction(
  {
    name: 'dual-forward-backward',
    summary: 'Forward-backward, with its prox found by dual steps.',
    options: dualOptions,
  },
  forwardBackwardOuter,
  dualInner,
);

/**
 * x⁺ ≈ prox_{γ(g + h∘B)}(x − γ∇f(x)), by warm-started primal-dual steps.
 *
 * @example fusedLasso(data, { algorithm: primalDualForwardBackward({ inner: { decay: 2 } }) })
 */
export const primalDualForwardBackward = threeFunction(
  {
    name: 'primal-dual-forward-backward',
    summary: 'Forward-backward, with its prox found by primal-dual steps.',
    options: primalDualOptions,
  },
  forwardBackwardOuter,
  primalDualInner,
);

/**
 * x = prox_{γg}(z), z⁺ ≈ z + prox_{γh∘B}(2x − z − γ∇f(x)) − x, by dual steps. It calls g's prox once an iteration.
 *
 * @example superResolve(data, { algorithm: 'dual-three-operator' })
 */
export const dualThreeOperator = threeFunction(
  {
    name: 'dual-three-operator',
    summary: 'Davis-Yin splitting, with its second prox found by dual steps.',
    options: dualOptions,
  },
  threeOperatorOuter,
  dualInner,
);

/**
 * x = prox_{γg}(z), z⁺ ≈ z + prox_{γh∘B}(2x − z − γ∇f(x)) − x, by primal-dual steps.
 *
 * @example fusedLasso(data, { algorithm: 'primal-dual-three-operator' })
 */
export const primalDualThreeOperator = threeFunction(
  {
    name: 'primal-dual-three-operator',
    summary: 'Davis-Yin splitting, with its second prox found by primal-dual steps.',
    options: primalDualOptions,
  },
  threeOperatorOuter,
  primalDualInner,
);
