// The checks that every example of a penalty goes through, convex or not.
import { expect } from 'chai';
import { definitionOf } from './definitions.js';
import { dot, expectClose, normals, plus, STEPS, sum, times, withTerm } from './harness.js';

function checkValue({ value, size }, draw, f) {
  for (const x of [draw(size, 2), draw(size, 0.3).map(Math.abs), draw(size, 0)]) {
    if (f(x) === Infinity) expect(value(x)).to.equal(Infinity);
    else expect(value(x)).to.be.closeTo(f(x), 1e-12);
  }
}

function checkProxAgainstRivals({ term, prox, size }, draw, f) {
  if (term.properties.accuracy === 'heuristic') return;
  for (const step of STEPS) {
    const x = draw(size, 2);
    const cost = (u) => step * f(u) + sum(u.map((v, i) => (v - x[i]) ** 2)) / 2;
    const u = prox(x, step);
    const rivals = [x, times(0, x)];
    for (const reach of [1, 1e-2, 1e-4]) {
      rivals.push(times(1 + reach, u), times(1 - reach, u), plus(u, reach, plus(x, -1, u)));
      for (let trial = 0; trial < 12; trial++)
        rivals.push(
          plus(
            u,
            reach,
            draw(size).map((v) => (trial % 2 || Math.abs(v) > 1 ? v : 0)),
          ),
        );
    }
    const slack = (term.properties.tolerance ?? 1e-13) * (1 + Math.abs(cost(u)));
    expect(cost(u))
      .to.be.at.most(Math.min(...rivals.map(cost)) + slack)
      .and.below(Infinity);
  }
}

function checkSafety({ term, prox, value, load, size }, draw) {
  const x = draw(size, 2);
  const expected = prox(x, 0.8);
  const shared = load(x);
  term.prox(shared, shared, 0.8);
  expectClose(shared, expected, 1e-14);
  expect(prox(times(0, x)).every(Number.isFinite)).to.equal(true);
  for (let i = 0; i < size; i++) {
    const spoiled = x.map((v, j) => (j === i ? NaN : Math.abs(v)));
    expect(prox(spoiled)[i]).to.satisfy(Number.isNaN);
    expect(value(spoiled)).to.satisfy(Number.isNaN);
    if (term.conjugate) expect(term.conjugate.value(load(spoiled))).to.satisfy(Number.isNaN);
  }
  expectClose(prox(x, 0.8), expected, term.properties.tolerance ? 1e-4 : 0);
}

function checkConjugate({ term: { conjugate }, prox, load, map, size }, draw, f) {
  if (!conjugate) return;
  for (const step of STEPS) {
    const x = draw(size, 2);
    const u = prox(x, step);
    const subgradient = times(1 / step, plus(x, -1, u));
    expect(f(u) + conjugate.value(load(subgradient)), 'Fenchel–Young').to.be.closeTo(
      dot(u, subgradient),
      1e-11,
    );
    if (conjugate.prox) expectClose(map(conjugate.prox, times(1 / step, x), 1 / step), subgradient);
    if (!conjugate.scale) continue;
    for (const y of [x, times(9, subgradient)]) {
      const scale = conjugate.scale(load(y));
      expect(scale).to.be.within(0, 1);
      expect(conjugate.value(load(times(scale, y)))).to.be.below(Infinity);
      if (scale < 1) expect(conjugate.value(load(times(scale + 1e-9, y)))).to.equal(Infinity);
      // The subgradient lies in the domain, so the scale cannot fall short of it.
      if (y !== x) expect(scale).to.be.at.least((1 - 1e-12) / 9);
      const inside = times(scale, y);
      const best = prox(times(1e3, inside), 1e3);
      expect(f(best) + conjugate.value(load(inside))).to.be.at.least(dot(best, inside) - 1e-7);
    }
  }
}

function checkPieces({ term, prox, value, load, map, size }, draw, _f, { complex }) {
  if (!term.properties.separable) return;
  const width = complex ? 2 : 1;
  const x = draw(size, 2);
  const whole = prox(x, 0.8);
  const [head, tail] = [term.slice(0, 1), term.slice(1, size / width)];
  const last = tail.slice(size / width - 2, size / width - 1);
  expect(head.value(load(whole.slice(0, width))) + tail.value(load(whole.slice(width)))).to.be.closeTo(
    value(whole),
    1e-12,
  );
  expectClose(map(tail.prox, x.slice(width), 0.8), whole.slice(width));
  expectClose(map(last.prox, x.slice(-width), 0.8), whole.slice(-width));
  expect(last.properties).to.include({ separable: true });
  for (const property of ['convex', 'accuracy', 'weakConvexity'])
    expect(last.properties[property], property).to.equal(term.properties[property]);
  for (let i = width; i < size; i += width) {
    const entry = Float64Array.from(x.slice(i, i + width));
    tail.entryProx(entry, 0.8, i / width - 1);
    expectClose(entry, whole.slice(i, i + width));
  }
}

function checkDerivatives({ term, map, size }, draw, f, { complex }) {
  const [x, direction] = [draw(size), draw(size)];
  const rateOf = (g) => (g(plus(x, 1e-6, direction)) - g(plus(x, -1e-6, direction))) / 2e-6;
  if (term.gradient) {
    const slope = (u) => dot(map(term.gradient, u), direction);
    expect(slope(x)).to.be.closeTo(rateOf(f), 1e-7);
    expect(Math.abs(rateOf(slope))).to.be.at.most(term.lipschitz() * dot(direction, direction) + 1e-7);
    if (term.curvature)
      expect(
        dot(
          map(term.curvature, x),
          direction.map((v) => v * v),
        ),
      ).to.be.closeTo(rateOf(slope), 1e-7);
    if (term.hessian)
      expect(term.hessian.weight * dot(direction, direction)).to.be.closeTo(rateOf(slope), 1e-7);
  }
  if (term.split) {
    const l1 = definitionOf({ spec: { use: 'l1', weight: term.split.weight }, complex });
    expect(dot(map(term.split.subgradient, x), direction)).to.be.closeTo(
      rateOf((u) => l1(u) - f(u)),
      1e-7,
    );
    expectClose(map(term.split.subgradient, times(0, x)), times(0, x));
  }
  if (term.elasticNet) {
    const { thresholds, ridges, nonnegative } = term.elasticNet;
    const sizes = x.map(Math.abs);
    expect(
      dot(
        sizes,
        plus(
          [...thresholds],
          0.5,
          sizes.map((v, i) => v * ridges[i]),
        ),
      ),
    ).to.be.closeTo(f(sizes), 1e-12);
    expect(nonnegative).to.equal(f(times(-1, sizes)) === Infinity);
  }
}

const checks = [
  checkValue,
  checkProxAgainstRivals,
  checkSafety,
  checkConjugate,
  checkPieces,
  checkDerivatives,
];

export function describeExamples(examples) {
  examples.forEach((example, seed) => {
    const title = `${JSON.stringify(example.spec)} on ${example.shape.join(' × ')}${example.complex ? ' complex' : ''}`;
    it(`${title} agrees with its formula in every ability`, () => {
      for (const backend of ['simd', 'plain'])
        for (const check of checks)
          withTerm(
            example,
            (subject) => check(subject, normals(seed), definitionOf(example), example),
            backend,
          );
    });
  });

  it('leaves x alone at weight 0', () => {
    for (const example of examples.filter(({ spec }) => !spec.nonnegative && !spec.l2)) {
      withTerm({ ...example, spec: { ...example.spec, weight: 0 } }, ({ prox, value, size }) => {
        const x = [0, 1, -2, ...normals(1)(size - 3)];
        for (const step of STEPS) expectClose(prox(x, step), x, 0);
        expect(value(x)).to.equal(0);
      });
    }
  });
}
