import { expect } from 'chai';
import { seededRandom } from '../../../core/random.js';
import { spaceOf } from '../../../core/space.js';
import { withContext } from '../../support/context.js';

export const STEPS = [0.1, 1, 7];

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const dot = (x, y) => sum(x.map((value, i) => value * y[i]));
export const times = (factor, x) => x.map((value) => factor * value);
export const plus = (x, factor, y) => x.map((value, i) => value + factor * y[i]);

export function normals(seed) {
  const random = seededRandom(seed);
  return (length, scale = 1) => Array.from({ length }, () => scale * random.normal());
}

export function expectClose(actual, expected, tolerance = 1e-12) {
  expect(actual).to.have.length(expected.length);
  expected.forEach((value, i) =>
    expect(actual[i], `entry ${i} of ${actual}`).to.be.closeTo(value, tolerance),
  );
}

/** Lends an example's term, with calls that take and give plain lists but run in the kernels' memory. */
export function withTerm(example, work, backend = 'simd') {
  return withContext(
    (context) => {
      const space = spaceOf(example.shape, example);
      const term = context.term(example.spec, space);
      const [input, output] = [context.allocate(space.size), context.allocate(space.size)];
      const load = (x) => {
        input.set(x);
        return input.subarray(0, x.length);
      };
      const map = (call, x, step) => {
        const out = output.fill(NaN).subarray(0, x.length);
        call(out, load(x), step);
        return [...out];
      };
      const prox = (x, step = 1) => map(term.prox, x, step);
      return work({ term, context, size: space.size, load, map, prox, value: (x) => term.value(load(x)) });
    },
    { backend },
  );
}

export const proxOf = (spec, x, step = 1, space = {}) =>
  withTerm({ spec, shape: [x.length], ...space }, ({ prox }) => prox(x, step));

export function expectRefusal(spec, message, space = {}) {
  expect(() => withTerm({ spec, shape: [3], ...space }, () => undefined))
    .to.throw(message)
    .with.property('name', 'InputError');
}
