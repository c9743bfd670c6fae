import { isList, spaceOfArray } from '../arrays.js';
import type { Setting } from '../contracts/algorithm.js';
import type { ArrayInput, Space } from '../contracts/arrays.js';
import type { Context } from '../contracts/context.js';
import type { IterateEvent } from '../contracts/events.js';
import type { SolveOptions } from '../contracts/options.js';
import type { Model, PosedProblem } from '../contracts/problem.js';
import { InputError } from '../errors.js';
import { spaceOf } from '../space.js';

export type WarmPoint = Setting['start'];

function asEvent(start: SolveOptions['start']): Partial<IterateEvent> | undefined {
  return start && !isList(start) && ('x' in start || 'blocks' in start) ? start : undefined;
}

/** The space that a start suggests for the variable, or for the blocks. */
export function spaceOfStart(start: SolveOptions['start']): Space | undefined {
  const event = asEvent(start);
  if (!event) return start && spaceOfArray(start as ArrayInput, 'start');
  const values = event.blocks?.[0] ?? event.x;
  return event.shape && !event.blocks ? spaceOf(event.shape, event) : values && spaceOfArray(values, 'start');
}

export function multiplierSize(model: Model): number {
  if (model.form === 'composite')
    return model.composite.reduce((total, { operator }) => total + operator.range.size, 0);
  return model.form === 'blocks' ? model.rhs.length : 0;
}

/** Reads the user's start, checked and in the form of the model. */
export function readStart(
  start: SolveOptions['start'],
  model: Model,
  posed: PosedProblem,
  context: Context,
): WarmPoint {
  if (start === undefined) return { x: posed.start };
  const event = asEvent(start);
  let x: Float64Array;
  if (event?.blocks && model.form === 'blocks') {
    const parts = event.blocks.map((block, index) => context.array(block, `start.blocks[${index}]`).data);
    x = context.allocate(parts.reduce((total, part) => total + part.length, 0));
    parts.reduce((offset, part) => (x.set(part, offset), offset + part.length), 0);
  } else {
    const given = context.array(event?.x ?? (start as ArrayInput), 'start').data;
    x = posed.variableOf?.(given, event) ?? given;
  }
  if (x.length !== model.space.size) {
    throw new InputError(
      `The start has ${x.length} values, but the problem's variable has ${model.space.size}.`,
    );
  }
  // The multiplier of another problem is no error: it only does not help.
  const usable = event?.multiplier && event.multiplier.length === multiplierSize(model);
  return { x, multiplier: usable ? context.array(event.multiplier, 'start.multiplier').data : undefined };
}
