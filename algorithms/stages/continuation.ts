import { edit } from '../../core/algorithm.js';
import type { Assembly, Setting } from '../../core/contracts/algorithm.js';
import type { Context } from '../../core/contracts/context.js';
import type { Spec } from '../../core/contracts/plugin.js';
import type { CompositeModel } from '../../core/contracts/problem.js';
import type { Term } from '../../core/contracts/term.js';
import { unsuitable } from '../../core/needs.js';
import { stage } from '../../core/stage.js';
import { withScratch } from '../forms/scale.js';

export interface Schedule {
  /** The factor from one level to the next. */
  readonly reduction: number;
  /** A level ends when the relative residual is below this times its weight over λmax. */
  readonly accuracy: number;
  /** Or after this many iterations. */
  readonly patience: number;
}

/** λmax/λ: by how much the regularizer could be multiplied before the answer is 0. */
function headroom({ smooth, regularizer, space }: CompositeModel, context: Context): number {
  return withScratch(context, ({ allocate, vector }) => {
    const slope = allocate(space.size);
    smooth?.gradient?.(slope, allocate(space.size));
    vector.scale(slope, -1, slope);
    regularizer?.elasticNet?.thresholds.forEach((threshold, j) => (slope[j] *= Math.sign(threshold)));
    const ratio = regularizer?.split
      ? vector.maxAbs(slope) / regularizer.split.weight
      : 1 / (regularizer?.conjugate?.scale?.(slope) ?? 1);
    return ratio < Infinity ? Math.max(ratio, 1) : 1;
  });
}

/** level.factor·g, with only those abilities that can follow a changing factor. */
function heavier(g: Term, level: { factor: number; thresholds: Float64Array; ridges: Float64Array }): Term {
  const { value, prox, entryProx, elasticNet } = g;
  return {
    properties: { ...g.properties, strongConvexity: undefined },
    value: value && ((x) => level.factor * value(x)),
    prox: prox && ((out, x, step) => prox(out, x, level.factor * step)),
    entryProx: entryProx && ((entry, step, index) => entryProx(entry, level.factor * step, index)),
    elasticNet: elasticNet && { ...elasticNet, thresholds: level.thresholds, ridges: level.ridges },
  };
}

/** Any algorithm for f + g, begun with a heavier g that is lightened whenever its level is roughly solved. */
export function withContinuation(
  base: Spec,
  { reduction, accuracy, patience }: Schedule,
  context: Context,
  setting: Setting,
): Assembly {
  const { model } = setting;
  if (model.form !== 'composite' || !model.smooth || model.composite.length > 0)
    throw unsuitable(context, 'a problem f(x) + g(x)');
  if (!model.regularizer) return context.plugin('algorithm', base, setting);
  const { vector, allocate } = context;
  const form = model.regularizer.elasticNet;
  const size = form?.thresholds.length ?? 0;
  // A start is presumably near the answer already.
  const top = setting.start.x ? 1 : headroom(model, context);
  const level = context.slots({
    factor: 1,
    since: 0,
    top,
    thresholds: allocate(size),
    ridges: allocate(size),
  });
  const setFactor = (factor: number): void => {
    level.factor = Math.max(1, factor);
    level.since = 0;
    if (form) vector.scale(level.thresholds, level.factor, form.thresholds);
    if (form) vector.scale(level.ridges, level.factor, form.ridges);
  };
  setFactor(reduction * top);

  const regularizer = context.term(heavier(model.regularizer, level));
  const assembly = context.plugin('algorithm', base, { ...setting, model: { ...model, regularizer } });
  // Neither screening nor products that were spared on the strength of the heavier weights hold for the true ones.
  const estimate = assembly.state.estimate.bind(assembly.state);
  assembly.state.estimate = () => ({ ...estimate(), products: undefined });
  assembly.state.certified = undefined;
  const lighten = stage<Assembly['state']>(({ residual }) => {
    if (level.factor === 1) return;
    const solved = residual.size <= (accuracy * level.factor * residual.scale) / level.top;
    if (solved || ++level.since >= patience) setFactor(reduction * level.factor);
    // The residual was that of another problem.
    residual.size = Math.max(residual.size, residual.scale);
  });
  return edit(assembly, { after: { [Object.keys(assembly.stages).at(-1)!]: lighten } }, 'continuation');
}
