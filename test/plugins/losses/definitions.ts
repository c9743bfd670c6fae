// Checks every ability of a term against its value, which the tests of known values pin down.
import { expect } from 'chai';
import { spaceOf } from '../../../core/space.js';
import { withContext } from '../../support/context.js';
import { distance, dot, expectClose, plus, sampler, written } from './probes.js';

const STEPS = [0.1, 1, 7];

function searchForBetterProx(term, { size }, sample) {
  for (const step of STEPS) {
    const x = sample(size, 2);
    const p = written(term.prox, x, step);
    const cost = (u) => step * term.value(u) + distance(u, x) ** 2 / 2;
    const best = cost(p);
    expect(best, 'the cost of the prox').to.satisfy(Number.isFinite);
    for (let trial = 0; trial < 40; trial++) {
      const nudge = sample(size, 10 ** -(trial % 4));
      // The second rival lies in the domain even where that has no interior.
      for (const rival of [plus(p, 1, nudge), written(term.prox, plus(x, 1, nudge), step)])
        expect(cost(rival), `a rival at step ${step}`).to.be.at.least(best - 1e-8 * (1 + Math.abs(best)));
    }
    term.prox(x, x, step);
    expectClose(x, p, 1e-8, 'in place');
  }
  expect(written(term.prox, new Float64Array(size), 1).every(Number.isFinite), 'finite on zeros').to.equal(
    true,
  );
  const spoilt = sample(size);
  // Every example depends on the first entry; a selection need not look at the others.
  spoilt[0] = NaN;
  expect(written(term.prox, spoilt, 1).some(Number.isNaN), 'NaN through the prox').to.equal(true);
  expect(term.value(spoilt), 'NaN through the value').to.satisfy(Number.isNaN);
}

function checkFenchelYoung(term, { size }, sample) {
  const { value, prox, scale } = term.conjugate;
  for (const step of STEPS) {
    const x = sample(size, 2);
    const p = written(term.prox, x, step);
    const y = plus(x, -1, p).map((entry) => entry / step);
    expect(term.value(p) + value(y), 'Fenchel-Young').to.be.closeTo(dot(p, y), 1e-8);
    if (prox)
      expectClose(
        written(
          prox,
          x.map((entry) => entry / step),
          1 / step,
        ),
        y,
        1e-9,
        'dual prox',
      );
    const far = sample(size, 5);
    expect(term.value(p) + value(far), 'the inequality').to.be.at.least(dot(p, far) - 1e-8);
    if (!scale) continue;
    const shrunk = (factor) => value(far.map((entry) => factor * entry));
    expect(shrunk(scale(far)), 'scaled into the domain').to.satisfy(Number.isFinite);
    if (scale(far) < 0.99) expect(shrunk(scale(far) + 0.01), 'scaled too little').to.equal(Infinity);
  }
}

function checkDerivatives(term, { size }, sample) {
  const inside = () => sample(size, 2).map((entry) => (term.lipschitz ? entry : 0.5 + Math.abs(entry)));
  const [x, other, direction, h] = [inside(), inside(), sample(size), 1e-6];
  const [ahead, behind] = [plus(x, h, direction), plus(x, -h, direction)];
  const gradient = (at) => written(term.gradient, at);
  const slope = (term.value(ahead) - term.value(behind)) / (2 * h);
  expect(dot(gradient(x), direction), 'gradient').to.be.closeTo(slope, 1e-6 * (1 + Math.abs(slope)));
  const bend = plus(gradient(ahead), -1, gradient(behind)).map((entry) => entry / (2 * h));
  if (term.curvature)
    expectClose(
      written(term.curvature, x).map((entry, i) => entry * direction[i]),
      bend,
      1e-6,
      'curvature',
    );
  const change = plus(gradient(x), -1, gradient(other));
  const apart = plus(x, -1, other);
  if (term.lipschitz)
    expect(Math.hypot(...change), 'Lipschitz').to.be.at.most(term.lipschitz() * Math.hypot(...apart) + 1e-9);
  const { convex, strongConvexity = 0 } = term.properties;
  if (convex)
    expect(dot(change, apart), 'convexity').to.be.at.least(strongConvexity * dot(apart, apart) - 1e-9);
  if (!term.hessian) return;
  const { weight, operator, symmetric } = term.hessian;
  const image = operator ? imageOf(operator, apart) : apart;
  expect(weight * dot(symmetric ? apart : image, image), 'Hessian').to.be.closeTo(dot(change, apart), 1e-8);
  if (!operator && weight > 0 && term.centre)
    expectClose(gradient(term.centre), new Float64Array(size), 1e-12, 'centre');
}

function imageOf(operator, x) {
  const image = new Float64Array(operator.range.size);
  operator.apply(image, x);
  return image;
}

function checkStructure(term, { size, complex }, sample) {
  const width = complex ? 2 : 1;
  const x = term.prox ? written(term.prox, sample(size, 2), 1) : sample(size);
  const value = term.value(x);
  const { composed, elasticNet, entryProx, slice } = term;
  if (composed)
    expect(composed.outer.value(imageOf(composed.operator, x)), 'composed').to.be.closeTo(value, 1e-9);
  if (elasticNet) {
    const terms = x.map(
      (entry, i) => elasticNet.thresholds[i] * Math.abs(entry) + (elasticNet.ridges[i] * entry ** 2) / 2,
    );
    expect(
      terms.reduce((a, b) => a + b),
      'elastic net',
    ).to.be.closeTo(value, 1e-12);
  }
  const v = sample(size, 2);
  for (let i = 0; entryProx && i < size / width; i++) {
    const entry = v.slice(i * width, (i + 1) * width);
    entryProx(entry, 0.7, i);
    expectClose(entry, written(term.prox, v, 0.7).subarray(i * width, (i + 1) * width), 1e-12, 'entry prox');
  }
  if (!slice) return;
  const [head, tail] = [slice(0, 1), slice(1, size / width)];
  expect(head.value(x.slice(0, width)) + tail.value(x.slice(width)), 'slices').to.be.closeTo(value, 1e-9);
  expect(tail.properties.convex, 'convexity of a slice').to.equal(term.properties.convex);
  if (term.prox)
    expectClose(
      written(tail.prox, v.slice(width), 2),
      written(term.prox, v, 2).slice(width),
      1e-12,
      'slice prox',
    );
}

/** One test for each example that has a value. */
export function meetDefinitions(examples) {
  examples.forEach(({ spec, shape, complex }, index) => {
    if (spec.use === 'denoiser') return;
    it(`${spec.use} meets its definition in example ${index}`, () =>
      withContext((context) => {
        const space = spaceOf(shape, { complex });
        const term = context.term(spec, space);
        const sample = sampler(index);
        if (term.prox) searchForBetterProx(term, space, sample);
        if (term.conjugate) checkFenchelYoung(term, space, sample);
        if (term.gradient) checkDerivatives(term, space, sample);
        checkStructure(term, space, sample);
      }));
  });
}
