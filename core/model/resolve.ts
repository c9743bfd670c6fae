// Turns a problem, which is plain data, into a model: its plugins, each created on the right space.
import { assertComplete, assertFits } from '../context/adopt.js';
import type { PluginContext } from '../context/context.js';
import type { Space } from '../contracts/arrays.js';
import type { Operator } from '../contracts/operator.js';
import type {
  BlockModel,
  CompositeModel,
  InclusionModel,
  Model,
  Problem,
  SpaceSpec,
} from '../contracts/problem.js';
import type { Coupling, Monotone, Term, TermInput } from '../contracts/term.js';
import { InputError, ProxflowError } from '../errors.js';
import { spaceOf, spacesFit, spaceText } from '../space.js';
import { builtIn, isSpec } from '../spec.js';
import { validate } from '../validate.js';
import { blockSchema, compositeSchema, inclusionSchema } from './schemas.js';

/** Runs `work`, and says in its errors which part of the problem they come from. */
export function within<Result>(part: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof ProxflowError) error.message = `${part}: ${error.message}`;
    throw error;
  }
}

const declaredSpace = (spec: SpaceSpec): Space | undefined => spec.shape && spaceOf(spec.shape, spec);

function sizeUnknown(what: string): InputError {
  return new InputError(`Nothing in the problem gives the size of ${what}. Add a shape, or a start.`);
}

/** A term whose own data fix its space. */
function selfSized(context: PluginContext, input: TermInput | undefined): Term | undefined {
  return input === undefined
    ? undefined
    : context.attempt(() => {
        const term = context.term(input, null);
        return term.space && term;
      });
}

function resolveComposite(
  problem: Problem,
  context: PluginContext,
  startSpace: Space | undefined,
): CompositeModel {
  const spec = validate(compositeSchema, problem, 'problem');
  const parts = spec.composite ?? [];
  if (!spec.smooth && !spec.regularizer && parts.length === 0) {
    throw new InputError(
      'The problem is empty: give smooth, regularizer or composite, or blocks, or inclusion.',
    );
  }

  // Whichever part fixes the space is kept, so that its data is read only once.
  let space = declaredSpace(spec);
  let smooth = space ? undefined : selfSized(context, spec.smooth);
  space ??= smooth?.space;
  const operators = parts.map(({ operator }, index) => {
    if (space || operator === undefined) return undefined;
    const created = within(`composite[${index}]`, () =>
      context.attempt(() => context.operator(operator, null)),
    );
    space = created?.domain;
    return created;
  });
  let regularizer = space ? undefined : selfSized(context, spec.regularizer);
  space ??= regularizer?.space;
  for (const { fn, operator } of parts)
    if (operator === undefined) space ??= context.attempt(() => selfSized(context, fn))?.space;
  const known = space ?? startSpace;
  if (!known) throw sizeUnknown('x');

  if (spec.smooth !== undefined) smooth ??= context.term(spec.smooth, known);
  if (spec.regularizer !== undefined) regularizer ??= context.term(spec.regularizer, known);
  const composite = parts.map((part, index) =>
    within(`composite[${index}]`, () => {
      const operator = operators[index] ?? context.operator(part.operator ?? builtIn('identity'), known);
      return { fn: context.term(part.fn, operator.range), operator };
    }),
  );
  return { form: 'composite', space: known, smooth, regularizer, composite };
}

function resolveBlocks(problem: Problem, context: PluginContext, firstSpace: Space | undefined): BlockModel {
  const spec = validate(blockSchema, problem, 'problem');
  const rhs = spec.rhs && context.array(spec.rhs, 'rhs');
  const fns: (Term | undefined)[] = [];
  const sized = spec.blocks.map((block, index) =>
    within(`blocks[${index}]`, (): Operator | undefined => {
      const input = block.operator ?? builtIn('identity');
      const declared = declaredSpace(block);
      const operator = declared
        ? context.operator(input, declared)
        : context.attempt(() => context.operator(input, null));
      if (operator) return operator;
      fns[index] = selfSized(context, block.fn);
      return fns[index] && context.operator(input, fns[index].space);
    }),
  );
  const first = sized.findIndex(Boolean);
  const range = rhs?.space ?? sized[first]?.range ?? firstSpace;
  if (!range) throw sizeUnknown('the blocks');

  const blocks = spec.blocks.map((block, index) =>
    within(`blocks[${index}]`, () => {
      const operator = sized[index] ?? context.operator(block.operator ?? builtIn('identity'), range);
      if (!spacesFit(operator.range, range)) {
        const other = rhs ? 'rhs has' : `that of blocks[${first}] gives`;
        throw new InputError(
          `its operator gives ${spaceText(operator.range)} values, but ${other} ${spaceText(range)}.`,
        );
      }
      const fn = fns[index] ?? context.term(block.fn, operator.domain);
      return {
        fn,
        operator,
        set: block.set === undefined ? undefined : context.term(block.set, operator.domain),
      };
    }),
  );
  const spaces = blocks.map(({ operator }) => operator.domain);
  const coupling = isSpec(spec.coupling)
    ? context.plugin('coupling', spec.coupling, spaces)
    : (spec.coupling as Coupling | undefined);
  if (coupling) assertComplete('coupling', 'custom', coupling);
  const size = spaces.reduce((total, space) => total + space.size, 0);
  const complex = spaces.every((space) => space.complex);
  const space = spaces.length === 1 ? spaces[0] : spaceOf([complex ? size / 2 : size], { complex });
  return { form: 'blocks', space, blocks, rhs: rhs?.data ?? context.allocate(range.size), coupling };
}

function monotoneOf(input: TermInput | Monotone, context: PluginContext, space: Space | undefined): Monotone {
  if (isSpec(input) && context.kindOf(input, ['monotone', 'prox', 'smooth']) === 'monotone') {
    return context.plugin('monotone', input, undefined, space);
  }
  if (!isSpec(input) && ('resolvent' in input || 'apply' in input)) return input;
  const term = context.term(input, space ?? null);
  return { space: term.space, resolvent: term.prox, apply: term.gradient, lipschitz: term.lipschitz };
}

function resolveInclusion(
  problem: Problem,
  context: PluginContext,
  startSpace: Space | undefined,
): InclusionModel {
  const spec = validate(inclusionSchema, problem, 'problem');
  let space = declaredSpace(spec);
  const sized = spec.inclusion.map((input) =>
    space
      ? undefined
      : context.attempt(() => {
          const operator = monotoneOf(input, context, undefined);
          space = operator.space;
          return space && operator;
        }),
  );
  const known = space ?? startSpace;
  if (!known) throw sizeUnknown('x');
  const inclusion = spec.inclusion.map((input, index) => sized[index] ?? monotoneOf(input, context, known));
  inclusion.forEach((operator, index) => assertFits(`inclusion[${index}]`, operator.space, known));
  return { form: 'inclusion', space: known, inclusion };
}

/** `startSpace` is the last resort for the size of the variable, or of the blocks. */
export function resolveModel(problem: Problem, context: PluginContext, startSpace: Space | undefined): Model {
  if ('blocks' in problem) return resolveBlocks(problem, context, startSpace);
  return ('inclusion' in problem ? resolveInclusion : resolveComposite)(problem, context, startSpace);
}
