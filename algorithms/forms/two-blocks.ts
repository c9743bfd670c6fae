// A composite problem as two blocks that can both be solved exactly: x by a prox or a linear system, and a copy z
// of everything that is not smooth by its prox.
import type { Context } from '../../core/contracts/context.js';
import type { CompositeModel, CompositeTerm } from '../../core/contracts/problem.js';
import type { Term } from '../../core/contracts/term.js';
import { demand } from '../../core/needs.js';
import { builtIn } from '../../core/spec.js';
import type { BlockForm } from './block-form.js';
import { constraintSet, soleConstraint } from './constraint.js';
import { copiesOf, dualsOf } from './copies.js';

/** The smooth term stays on x if its step is easy there; otherwise it becomes one of the copied terms. */
function placeSmooth(
  { smooth, composite }: CompositeModel,
  identity: CompositeTerm['operator'],
): { onX?: Term; copied: CompositeTerm[] } {
  if (!smooth || smooth.hessian || (smooth.prox && composite.length === 0))
    return { onX: smooth, copied: [] };
  if (smooth.composed?.outer.prox)
    return { copied: [{ fn: smooth.composed.outer, operator: smooth.composed.operator }] };
  return smooth.prox ? { copied: [{ fn: smooth, operator: identity }] } : { onX: smooth, copied: [] };
}

export function twoBlocks(model: CompositeModel, context: Context): BlockForm {
  const { vector, allocate } = context;
  const { size } = model.space;
  const identity = context.operator(builtIn('identity'));
  const zero = (): Term => context.term(builtIn('zero'));
  const constraint = soleConstraint(model);
  const set = constraint && constraintSet(context, constraint);
  const own = set ? [] : model.composite;
  const { onX = set, copied } = placeSmooth(model, identity);
  const regularizer = model.regularizer ?? (own.length === 0 ? zero() : undefined);
  const terms = [...own, ...copied, ...(regularizer ? [{ fn: regularizer, operator: identity }] : [])];
  for (const { fn } of terms)
    demand(context, fn, fn === regularizer ? 'the regularizer' : 'each composite term', ['any-prox']);

  const copies = copiesOf(terms, context);
  const duals = dualsOf(copies, own.length, context);
  const gain = copies.gains.at(-1)!;
  const answer = allocate(size);
  return {
    blocks: [{ fn: onX ?? zero(), ...copies.stack }, copies.block],
    rhs: allocate(copies.stack.operator.range.size),
    place(start, x, y) {
      if (!start.x) return;
      x.set(start.x);
      copies.stack.operator.apply(x.subarray(size), start.x);
      const parts = copies.split(y);
      if (start.multiplier && set) set.multiplier.set(start.multiplier);
      else if (start.multiplier) duals.write(y, start.multiplier);
      if (copied[0]?.fn.gradient) {
        const [dual, lossGain] = [parts[own.length], copies.gains[own.length]];
        const image = allocate(dual.length);
        copied[0].operator.apply(image, start.x);
        copied[0].fn.gradient(dual, image);
        vector.scale(dual, 1 / lossGain, dual);
      }
      if (!regularizer) return;
      // The regularizer's share of the multiplier is whatever makes x stationary.
      const slope = allocate(size);
      copies.stack.operator.adjoint(answer, y);
      if (constraint && set) constraint.operator.adjoint(slope, set.multiplier);
      else onX?.gradient?.(slope, start.x);
      vector.combine(parts.at(-1)!, -1 / gain, answer, -1 / gain, slope);
    },
    report(x, y) {
      // The copy that the regularizer's prox made is the one that is sparse, or feasible.
      if (regularizer) vector.scale(answer, 1 / gain, x.subarray(x.length - size));
      return { x: regularizer ? answer : x.subarray(0, size), multiplier: set?.multiplier ?? duals.read(y) };
    },
  };
}
