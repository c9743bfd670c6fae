// Finds the domains of operators that each take one piece of the input.
import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Operator, OperatorInput } from '../../core/contracts/operator.js';
import { option, z } from '../../core/schema.js';
import { spaceOf, spacesFit, spaceText } from '../../core/space.js';
import { domainOptions } from '../domain.js';
import { createPart, onOwnDomain, operatorList } from './parts.js';
import { stackedSpace } from './stacking.js';

export const splitOptions = z.strictObject({
  operators: operatorList.describe('the blocks, from the left'),
  shapes: z
    .array(option.shape())
    .readonly()
    .optional()
    .describe("the shape of each block's input, for blocks that have no size of their own"),
  complex: domainOptions.complex,
  channels: domainOptions.channels.describe('the last axis of each of the shapes is colour'),
});

type Parts = readonly (Operator | undefined)[];

/** The domain of each part that is still missing: an equal share of what the others leave of `whole`. */
function equalShare(parts: Parts, whole: Space, likely: Space | undefined, context: Context): Space {
  const missing = parts.filter((part) => !part).length;
  const size = parts.reduce((rest, part) => rest - (part?.domain.size ?? 0), whole.size) / missing;
  if (whole.shape.length > 2 && whole.shape[0] === parts.length && size * parts.length === whole.size)
    return spaceOf(whole.shape.slice(1), whole);
  const entries = whole.complex ? size / 2 : size;
  if (!Number.isInteger(entries) || entries < 1) {
    throw context.invalid(
      `an input of ${spaceText(whole)} values leaves ${entries * missing} for the ${missing} operators that have no size of their own, which cannot share them equally. Give shapes.`,
    );
  }
  return likely?.size === size ? likely : spaceOf([entries], { complex: whole.complex });
}

/**
 * Creates operators whose inputs lie end to end. Without `shapes`, those that have no size of their own
 * share the rest of the input equally; `likely` suggests their domain from a part that has one.
 */
export function partsOnSplitDomain(
  { operators, shapes, complex: declared, channels }: z.infer<typeof splitOptions>,
  context: Context,
  likely?: (sized: Operator) => Space,
): { parts: Operator[]; domain: Space } {
  const inputs: readonly OperatorInput[] = operators;
  const { knownSpace } = context;
  const complex = declared ?? knownSpace?.complex;
  if (shapes && shapes.length !== inputs.length)
    throw context.invalid(`shapes has ${shapes.length} entries, but operators has ${inputs.length}.`);

  const sized = inputs.map((_, i) =>
    shapes
      ? createPart(inputs, i, spaceOf(shapes[i], { complex, channels }), context)
      : onOwnDomain((own) => createPart(inputs, i, own, context), complex),
  );
  const example = sized.find((part) => part);
  const guess = example && likely?.(example);
  const parts = sized.map(
    (part, i) =>
      part ??
      createPart(inputs, i, knownSpace ? equalShare(sized, knownSpace, guess, context) : guess, context),
  );

  const stacked = stackedSpace(parts.map((part) => part.domain));
  if (knownSpace && !spacesFit(stacked, knownSpace)) {
    const each = parts.map((part) => `(${spaceText(part.domain)})`).join(' + ');
    throw context.invalid(`the operators take ${each} values, but the input has ${spaceText(knownSpace)}.`);
  }
  return { parts, domain: knownSpace ?? stacked };
}
