// Every problem that a primal-dual method can take, rewritten as f(x) + g(x) + Σ hᵢ(Bᵢx).
import { splitter } from '../../core/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { BlockModel, CompositeModel, CompositeTerm, Model } from '../../core/contracts/problem.js';
import type { Term } from '../../core/contracts/term.js';
import { demand, unsuitable } from '../../core/needs.js';
import { builtIn } from '../../core/spec.js';
import { attractor, withScratch } from './scale.js';

export interface PrimalDualForm {
  readonly smooth?: Term;
  readonly regularizer: Term;
  /** The model's own terms come first. */
  readonly terms: readonly CompositeTerm[];
  /** The last term is the loss of the model's smooth term. */
  readonly endsWithLoss: boolean;
}

/** Σ fᵢ(xᵢ) subject to Σ Aᵢxᵢ = c is g(x) + the indicator of {c} at [A₁ … Aₙ]x, with the same multiplier. */
function fromBlocks({ blocks, rhs, coupling, space }: BlockModel, context: Context): CompositeModel {
  if (coupling || blocks.some(({ set }) => set))
    throw unsuitable(context, 'blocks without sets or a coupling');
  blocks.forEach(({ fn }, index) => demand(context, fn, `the function of blocks[${index}]`, ['prox']));
  const operators = blocks.map(({ operator }) => operator);
  const operator = context.operator(builtIn('hstack', { operators }), null);
  const parts = splitter(operators.map(({ domain }) => domain.size));
  const centre = context.allocate(space.size);
  withScratch(context, (scratch) => blocks.forEach(({ fn }, i) => attractor(parts(centre)[i], fn, scratch)));
  const regularizer: Term = {
    centre,
    properties: { convex: blocks.every(({ fn }) => fn.properties?.convex) },
    value: (x) => parts(x).reduce((sum, part, i) => sum + (blocks[i].fn.value?.(part) ?? NaN), 0),
    prox: (out, x, step) => parts(x).forEach((part, i) => blocks[i].fn.prox!(parts(out)[i], part, step)),
  };
  const at = { data: rhs, shape: operator.range.shape, complex: operator.range.complex };
  return {
    form: 'composite',
    space,
    regularizer,
    composite: [{ fn: context.term(builtIn('point', { at }), operator.range), operator }],
  };
}

/** g + (w/2)‖· − c‖², whose prox is that of g at a shifted point. */
function withQuadratic(g: Term, quadratic: Term, { vector }: Context): Term {
  const { weight } = quadratic.hessian!;
  const centre = quadratic.centre!;
  return {
    centre,
    properties: {
      ...g.properties,
      strongConvexity: g.properties?.convex ? weight + (g.properties.strongConvexity ?? 0) : undefined,
    },
    value: (x) => quadratic.value!(x) + (g.value?.(x) ?? 0),
    prox(out, x, step) {
      const shrink = 1 / (1 + step * weight);
      vector.combine(out, shrink, x, 1 - shrink, centre);
      return g.prox!(out, out, step * shrink);
    },
  };
}

/** Moves the smooth term to where only its prox is needed. */
function withoutGradient(
  { smooth, regularizer, composite }: CompositeModel,
  context: Context,
): Partial<PrimalDualForm> {
  if (!smooth) return { regularizer, terms: composite };
  if (smooth.composed?.outer.prox) {
    return {
      regularizer,
      terms: [...composite, { fn: smooth.composed.outer, operator: smooth.composed.operator }],
      endsWithLoss: true,
    };
  }
  demand(context, smooth, 'the smooth term', ['prox']);
  if (!regularizer) return { regularizer: smooth, terms: composite };
  if (smooth.hessian && !smooth.hessian.operator && smooth.centre)
    return { regularizer: withQuadratic(regularizer, smooth, context), terms: composite };
  return {
    regularizer,
    terms: [...composite, { fn: smooth, operator: context.operator(builtIn('identity')) }],
    endsWithLoss: true,
  };
}

/** `smooth` says whether the method takes gradient steps on the smooth term, or needs it folded into the others. */
export function primalDualForm(context: Context, given: Model, smooth: 'gradient' | 'prox'): PrimalDualForm {
  if (given.form === 'inclusion') throw unsuitable(context, 'a problem with an objective, not an inclusion');
  const model = given.form === 'blocks' ? fromBlocks(given, context) : given;
  if (model.regularizer) demand(context, model.regularizer, 'the regularizer', ['any-prox']);
  if (model.smooth && smooth === 'gradient') demand(context, model.smooth, 'the smooth term', ['gradient']);
  for (const { fn } of model.composite) demand(context, fn, 'each composite term', ['prox']);
  const form =
    smooth === 'prox'
      ? withoutGradient(model, context)
      : { smooth: model.smooth, regularizer: model.regularizer, terms: model.composite };
  return {
    terms: [],
    endsWithLoss: false,
    ...form,
    regularizer: form.regularizer ?? context.term(builtIn('zero')),
  };
}
