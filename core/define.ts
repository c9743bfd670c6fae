import type { Kind } from './contracts/kinds.js';
import type { Definition, Helper, PluginSource } from './contracts/plugin.js';
import { PluginError } from './errors.js';
import { specOf } from './spec.js';

/** The options of a plugin that has neither a schema nor an annotation. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- `unknown` would force a cast on every option
export type UncheckedOptions = Record<string, any>;

export function definitionOf<K extends Kind>(kind: K, source: object): Definition<K> {
  const { name, create } = source as Partial<Definition>;
  if (typeof name !== 'string' || name === '')
    throw new PluginError(`A plugin of kind '${kind}' needs a name.`);
  if (typeof create !== 'function')
    throw new PluginError(`The ${kind} plugin '${name}' needs a create function.`);
  // Inherits rather than copies, so that a class instance keeps its methods.
  return Object.create(source, {
    kind: { value: kind },
    create: { value: create.bind(source) },
  }) as Definition<K>;
}

export function helperOf<K extends Kind, Input>(definition: Definition<K>): Helper<K, Input> {
  return Object.assign((options?: unknown) => specOf(definition, options), { definition });
}

type Define<K extends Kind> = <Options = UncheckedOptions, Input = Options>(
  source: PluginSource<K, Input, Options>,
) => Helper<K, Input>;

function definer<K extends Kind>(kind: K): Define<K> {
  return (source) => helperOf(definitionOf(kind, source));
}

/**
 * Defines a function by its prox, argmin step·f(u) + ½‖u − x‖², and returns a helper that makes its specs.
 *
 * @example
 * const clip = defineProx({
 *   name: 'clip',
 *   create: ({ bound }) => ({
 *     value: (x) => (x.every((v) => Math.abs(v) <= bound) ? 0 : Infinity),
 *     prox: (out, x) => x.forEach((v, i) => (out[i] = Math.max(-bound, Math.min(bound, v)))),
 *   }),
 * });
 * prox(clip({ bound: 1 }), [3, -0.5]); // [1, -0.5]
 */
export const defineProx = definer('prox');

/** Defines a differentiable function by its `value` and `gradient`. */
export const defineSmooth = definer('smooth');

/** Defines a linear operator by its `domain`, `range`, `apply` and `adjoint`. */
export const defineOperator = definer('operator');

/** Defines a smooth function of all the blocks of a problem. */
export const defineCoupling = definer('coupling');

/** Defines a monotone operator, for inclusions. */
export const defineMonotone = definer('monotone');

/**
 * Defines how a gradient method chooses its step.
 *
 * @example
 * const halving = defineStepRule({
 *   name: 'halving',
 *   create: ({ first }) => ({
 *     propose: ({ step }) => step || first,
 *     revise: (view) => (view.step * view.trialCurvature() > 1 ? view.step / 2 : undefined),
 *   }),
 * });
 */
export const defineStepRule = definer('step');

/** Defines how an ADMM chooses its penalty, or a primal-dual method its dual step. */
export const definePenaltyRule = definer('penalty');

/** Defines the coefficients β of x + β(x − x⁻). */
export const defineMomentumRule = definer('momentum');

/** Defines a test that ends a run as `'stopped'`. */
export const defineStoppingRule = definer('stop');

/** Defines when the inner solver of an inexact method has done enough. */
export const defineAcceptanceRule = definer('acceptance');

/** Defines how one block's step of an ADMM is solved. */
export const defineBlockSolver = definer('block-solver');

/** Defines a solver of (shift·I + Σ wᵢAᵢ*Aᵢ)x = b. */
export const defineLinearSolver = definer('linear-solver');

/** Defines a smooth solver that is advanced one step at a time. */
export const defineInnerSolver = definer('inner-solver');
