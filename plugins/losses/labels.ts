import type { Context, ResidentArray } from '../../core/contracts/context.js';
import type { Term } from '../../core/contracts/term.js';
import { entrywise, type EntryLoss } from './entrywise.js';
import { createLoss, lossOptions, type LossOptions } from './loss.js';

/** The options of a loss for classification. */
export const classifierOptions = {
  ...lossOptions,
  b: lossOptions.b.describe('two distinct labels, of which the larger stands for +1'),
};

/** Replaces two distinct labels by ±1, the larger by +1. */
function toSigns(target: ResidentArray, context: Context): ResidentArray {
  const { data: labels, space } = target;
  // Complex data is refused by the loss, with a better message than a count of labels would give.
  if (space.complex) return target;
  const first = labels[0];
  const second = labels.find((label) => label !== first);
  const third = labels.find((label) => label !== first && label !== second);
  if (third !== undefined)
    throw context.invalid(`b must hold two distinct labels, but has ${first}, ${second} and ${third}.`);
  if (second === undefined && first !== 0 && Math.abs(first) !== 1)
    throw context.invalid(`every label in b is ${first}, so its class is unknown. Use 1, or 0 or -1.`);
  const positive = second === undefined ? 1 : Math.max(first, second);
  for (let i = 0; i < labels.length; i++) labels[i] = labels[i] === positive ? 1 : -1;
  return target;
}

/** The interval 0 ≤ −b·y ≤ 1, in which the slopes of the logistic and hinge losses lie. */
export const unitSlopes = {
  lower: (b: number): number => Math.min(-b, 0),
  upper: (b: number): number => Math.max(-b, 0),
};

/** weight·Σ φ((Ax)ᵢ, ±1) */
export function classifierLoss(loss: EntryLoss, options: LossOptions, context: Context): Term {
  return createLoss(options, context, (labels) =>
    entrywise(loss, toSigns(labels, context), options.weight, context),
  );
}
