// Creates the operators that a combinator is made of.
import { UnknownSpace } from '../../core/context/context.js';
import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Operator, OperatorInput } from '../../core/contracts/operator.js';
import { InputError } from '../../core/errors.js';
import { option, z } from '../../core/schema.js';
import { spaceOf, spacesFit, spaceText } from '../../core/space.js';
import { domainOf, type DomainOptions } from '../domain.js';

export const operatorList = z.array(option.operator()).min(1).readonly();

/** The domain that the options or the context give, if either does. */
export function givenDomain(options: DomainOptions, context: Context): Space | undefined {
  return options.shape || context.knownSpace ? domainOf(options, context) : undefined;
}

/** Creates operators[index] on `domain`; its errors say which part it is. */
export function createPart(
  inputs: readonly OperatorInput[],
  index: number,
  domain: Space | undefined,
  context: Context,
): Operator {
  try {
    return context.operator(inputs[index], domain ?? null);
  } catch (error) {
    if (error instanceof UnknownSpace || !(error instanceof InputError)) throw error;
    throw context.invalid(`in operators[${index}]: ${error.message}`);
  }
}

/**
 * The operator that `create` makes on a domain of its own, or nothing when it must be given one. One with
 * real data is made again on complex values when those are wanted.
 */
export function onOwnDomain(create: (domain?: Space) => Operator, complex = false): Operator | undefined {
  let operator: Operator;
  try {
    operator = create();
  } catch (error) {
    if (error instanceof UnknownSpace) return undefined;
    throw error;
  }
  const { domain, range } = operator;
  return complex && !range.complex ? create(spaceOf(domain.shape, { ...domain, complex })) : operator;
}

/** Creates operators of one input. Unless that is given, the first of them that knows its domain fixes it. */
export function partsOnOneDomain(
  inputs: readonly OperatorInput[],
  options: DomainOptions,
  context: Context,
): { parts: Operator[]; domain: Space } {
  let domain = givenDomain(options, context);
  const early: (Operator | undefined)[] = [];
  for (let i = 0; !domain && i < inputs.length; i++) {
    early[i] = onOwnDomain((own) => createPart(inputs, i, own, context), options.complex);
    domain = early[i]?.domain;
  }
  domain ??= context.space;
  return { parts: inputs.map((_, i) => early[i] ?? createPart(inputs, i, domain, context)), domain };
}

/** The range of operators whose results are added. */
export function commonRange(parts: readonly Operator[], context: Context): Space {
  const { range } = parts[0];
  const odd = parts.findIndex((part) => !spacesFit(part.range, range));
  if (odd < 0) return range;
  throw context.invalid(
    `operators[0] gives ${spaceText(range)} values and operators[${odd}] gives ${spaceText(parts[odd].range)}, which cannot be added.`,
  );
}
