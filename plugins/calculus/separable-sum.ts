import { after, inTurn } from '../../core/after.js';
import { splitInto } from '../../core/arrays.js';
import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Conjugate, ElasticNetForm, Prox, Term } from '../../core/contracts/term.js';
import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { entryCount, spaceOf } from '../../core/space.js';
import {
  convexityOf,
  isotropicWeight,
  leastCurvature,
  ofEach,
  proxQuality,
  sharedClaims,
} from './carried.js';
import { spaceOfSlice } from './operand.js';

type Write = (out: Float64Array, x: Float64Array, step: number) => unknown;

/** Applies one call for each part to the parts of a variable. */
class Parts {
  readonly #context: Context;
  readonly #lengths: readonly number[];
  readonly #input: Float64Array;
  readonly #output: Float64Array;
  readonly #inputs: Float64Array[];
  readonly #outputs: Float64Array[];

  constructor(spaces: readonly Space[], size: number, context: Context) {
    this.#context = context;
    this.#lengths = spaces.map((space) => space.size);
    this.#input = context.allocate(size);
    this.#output = context.allocate(size);
    this.#inputs = splitInto(this.#input, this.#lengths);
    this.#outputs = splitInto(this.#output, this.#lengths);
  }

  fold(
    calls: readonly ((x: Float64Array) => number)[],
    join: (a: number, b: number) => number,
    first: number,
  ) {
    return (x: Float64Array): number => {
      this.#input.set(x);
      return calls.reduce((result, call, i) => join(result, call(this.#inputs[i])), first);
    };
  }

  total(calls: readonly ((x: Float64Array) => number)[]): (x: Float64Array) => number {
    return this.fold(calls, (a, b) => a + b, 0);
  }

  /** The result is a promise if one of the calls returns one. */
  write(calls: readonly Write[]) {
    return (out: Float64Array, x: Float64Array, step = 0): unknown => {
      this.#input.set(x);
      const done = inTurn(calls.length, (i) => calls[i](this.#outputs[i], this.#inputs[i], step));
      return after(done, () => out.set(this.#output));
    };
  }

  /** The arrays end to end, with zeros for those that are absent. */
  join(arrays: readonly (Float64Array | undefined)[]): Float64Array {
    const whole = this.#context.allocate(this.#input.length);
    splitInto(whole, this.#lengths).forEach((part, i) => part.set(arrays[i] ?? []));
    return whole;
  }
}

function joinedConjugate(conjugates: readonly Conjugate[], parts: Parts): Conjugate {
  const scales = conjugates.map(({ scale }) => scale ?? (() => 1));
  return {
    value: parts.total(conjugates.map(({ value }) => value)),
    scale: conjugates.some(({ scale }) => scale) ? parts.fold(scales, Math.min, 1) : undefined,
    prox: conjugates.every(({ prox }) => prox) ? parts.write(conjugates.map(({ prox }) => prox!)) : undefined,
  };
}

function joinedElasticNet(forms: readonly ElasticNetForm[], parts: Parts): ElasticNetForm | undefined {
  const { nonnegative } = forms[0];
  if (forms.some((form) => form.nonnegative !== nonnegative)) return undefined;
  return {
    thresholds: parts.join(forms.map((form) => form.thresholds)),
    ridges: parts.join(forms.map((form) => form.ridges)),
    nonnegative,
  };
}

function joined(terms: readonly Term[], spaces: readonly Space[], space: Space, context: Context): Term {
  const parts = new Parts(spaces, space.size, context);
  const starts = [0];
  for (const each of spaces) starts.push(starts[starts.length - 1] + entryCount(each));
  const lifted = <Name extends keyof Term, Result>(
    name: Name,
    lift: (all: NonNullable<Term[Name]>[]) => Result,
  ) => {
    const all = ofEach(terms, name);
    return all && lift(all);
  };
  const bend = isotropicWeight(terms[0]);
  return {
    space,
    properties: {
      ...sharedClaims(terms),
      ...proxQuality(...terms),
      ...convexityOf(Math.min(...terms.map(leastCurvature))),
    },
    value: lifted('value', (all) => parts.total(all)),
    prox: lifted('prox', (all) => parts.write(all)),
    gradient: lifted('gradient', (all) => parts.write(all)),
    curvature: lifted('curvature', (all) => parts.write(all)),
    lipschitz: lifted('lipschitz', (all) => () => Math.max(...all.map((constant) => constant()))),
    hessian:
      bend !== undefined && terms.every((term) => isotropicWeight(term) === bend)
        ? { weight: bend }
        : undefined,
    conjugate: lifted('conjugate', (all) => joinedConjugate(all, parts)),
    centre: terms.some((term) => term.centre) ? parts.join(terms.map((term) => term.centre)) : undefined,
    elasticNet: lifted('elasticNet', (all) => joinedElasticNet(all, parts)),
    entryProx: lifted('entryProx', (all) => (entry: Float64Array, step: number, index: number) => {
      let part = 0;
      while (starts[part + 1] <= index) part++;
      all[part](entry, step, index - starts[part]);
    }),
    slice: lifted('slice', (all) => (start: number, end: number) => {
      const pieces = all
        .map((slice, i) => ({
          slice,
          from: Math.max(start, starts[i]) - starts[i],
          to: Math.min(end, starts[i + 1]) - starts[i],
        }))
        .filter(({ from, to }) => from < to);
      return joined(
        pieces.map(({ slice, from, to }) => slice(from, to)),
        pieces.map(({ from, to }) => spaceOfSlice(space, from, to)),
        spaceOfSlice(space, start, end),
        context,
      );
    }),
  };
}

/**
 * Σ fᵢ(xᵢ), where x₁, x₂, … are consecutive parts of x.
 *
 * @example prox(separableSum({ terms: ['l1', 'nonnegative'], sizes: [2, 1] }), [3, -3, -3]); // [2, -2, 0]
 */
export const separableSum = defineProx({
  name: 'separable-sum',
  summary: 'A sum of functions of consecutive parts of the variable.',
  options: z.strictObject({
    terms: z.array(option.term()).min(1).describe('the function of each part'),
    sizes: z
      .array(z.union([z.int().positive(), option.shape()]))
      .describe('the number of entries, or the shape, of each part'),
  }),
  create({ terms: inputs, sizes }, context) {
    if (sizes.length !== inputs.length)
      throw context.invalid(
        `there are ${inputs.length} terms but ${sizes.length} sizes. Give one size for each term.`,
      );
    const spaces = sizes.map((size) => spaceOf([size].flat(), { complex: context.knownSpace?.complex }));
    const count = spaces.reduce((sum, each) => sum + entryCount(each), 0);
    const space = context.knownSpace ?? spaceOf([count]);
    if (entryCount(space) !== count)
      throw context.invalid(
        `the sizes add up to ${count}, but the variable has ${entryCount(space)} entries.`,
      );
    const terms = inputs.map((input, i) => context.term(input, spaces[i]));
    return joined(terms, spaces, space, context) as Prox;
  },
});
