import { expect } from 'chai';
import { seededRandom } from '../../../core/random.js';
import { spaceOf } from '../../../core/space.js';
import { withContext } from '../../support/context.js';

export const dot = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);
export const plus = (x, factor, y) => Float64Array.from(x, (value, i) => value + factor * y[i]);
export const distance = (x, y) => Math.hypot(...plus(x, -1, y));

export function sampler(seed) {
  const random = seededRandom(seed);
  return (length, spread = 1) => Float64Array.from({ length }, () => spread * random.normal());
}

/** What `call` writes into an array that was full of NaN. */
export function written(call, x, ...rest) {
  const out = new Float64Array(x.length).fill(NaN);
  call(out, Float64Array.from(x), ...rest);
  return out;
}

export function expectClose(actual, expected, tolerance = 1e-12, message = undefined) {
  expect(actual.length, message).to.equal(expected.length);
  expect(distance(actual, expected), message).to.be.at.most(tolerance * (1 + Math.hypot(...expected)));
}

/** Creates a term, on a space of the given size if there is one. */
export const withTerm = (spec, size, work = (term, _context) => term) =>
  withContext((context) => work(context.term(spec, size ? spaceOf([size].flat()) : null), context));

export const proxAt = (spec, x, step = 1) => withTerm(spec, x.length, (term) => written(term.prox, x, step));
export const valueAt = (spec, x) => withTerm(spec, x.length, (term) => term.value(Float64Array.from(x)));

export function expectRefusal(spec, size, message) {
  expect(() => withTerm(spec, size)).to.throw(message);
}
