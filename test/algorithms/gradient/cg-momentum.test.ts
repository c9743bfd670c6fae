import { expect } from 'chai';
import {
  gaussianMatrix,
  gaussianVector,
  relativeError,
  seededRandom,
} from '../../../bench/reproduce/instances.js';
import { descendRosenbrock, METHODS, smoothMethods } from '../../../bench/reproduce/papers/cg-momentum.js';
import { planted } from '../../problems/sparse/optima.js';
import {
  dot,
  expectIterates,
  iteratesOf,
  minus,
  nextT,
  plus,
  repeated,
  scaled,
  shrink,
  slopeOf,
  times,
  zeros,
} from '../by-hand.js';

/** β from the gradient d, the one before it, and the last direction p. */
const RULES = {
  'fletcher-reeves': (d, old) => dot(d, d) / dot(old, old),
  'polak-ribiere': (d, old) => dot(d, minus(d, old)) / dot(old, old),
  'hestenes-stiefel': (d, old, p) => dot(d, minus(d, old)) / dot(p, minus(d, old)),
  'dai-yuan': (d, old, p) => dot(d, d) / dot(p, minus(d, old)),
};

describe('momentum-descent', () => {
  const random = seededRandom(1);
  const [A, best] = [gaussianMatrix(random, 20, 10), gaussianVector(random, 10)];
  const data = { A, b: times(A, best) };
  const problem = { smooth: { use: 'least-squares', ...data } };

  for (const [momentum, rule] of Object.entries(RULES)) {
    it(`is conjugate gradients with ${momentum} and an exact search`, async () => {
      const iterates = await iteratesOf(problem, { use: 'momentum-descent', momentum }, 10);
      expect(relativeError(iterates[9], best)).to.be.below(1e-10);
    });

    it(`follows ${momentum} with a fixed step`, async () => {
      let [x, p, old] = [zeros(10), zeros(10), undefined];
      const expected = repeated(12, () => {
        const d = slopeOf(data, x);
        p = minus(scaled(old ? rule(d, old, p) : 0, p), d);
        old = d;
        return (x = plus(x, 0.01, p));
      });
      await expectIterates(problem, { use: 'momentum-descent', momentum, step: 0.01 }, expected, {
        within: 1e-10,
      });
    });
  }

  it('is gradient descent without momentum', async () => {
    let x = zeros(10);
    await expectIterates(
      problem,
      smoothMethods(0.01).GD,
      repeated(30, () => (x = plus(x, -0.01, slopeOf(data, x)))),
    );
  });

  it("descends Rosenbrock's valley far faster with Fletcher-Reeves or Dai-Yuan than without", () => {
    const { FRGD, DYGD, GD } = smoothMethods(1e-3);
    for (const [method, most] of [
      [FRGD, 1000],
      [DYGD, 100],
      ['momentum-descent', 1000],
    ]) {
      const { iteration, x } = descendRosenbrock(method);
      expect(iteration).to.be.at.most(most);
      expect(relativeError(x, [1, 1])).to.be.below(1e-5);
    }
    expect(relativeError(descendRosenbrock(GD).x, [1, 1])).to.be.above(1e-3);
  });
});

describe('cg-momentum', () => {
  const step = 0.2;
  const data = planted().penalised(0.02);
  const problem = { use: 'lasso', ...data };
  const descend = (y) => shrink(plus(y, -step, slopeOf(data, y)), step * data.lambda);
  const objective = (x) =>
    Math.hypot(...minus(times(data.A, x), data.b)) ** 2 / 2 + data.lambda * dot(x, x.map(Math.sign));

  function byHand(rule, { guard, direction }) {
    let [before, x, p, old] = [zeros(48), zeros(48), zeros(48), undefined];
    return repeated(25, () => {
      const d = guard === 'mapping' ? scaled(1 / step, minus(x, descend(x))) : slopeOf(data, x);
      const proposed = old ? rule(d, old, direction === 'move' ? scaled(1 / step, minus(x, before)) : p) : 0;
      const beta = guard === 'none' ? proposed : Math.min(1, Math.max(0, proposed));
      const next = descend(plus(x, beta, minus(x, before)));
      [before, old, p] = [x, d, minus(scaled(beta, p), d)];
      return (x = guard === 'restart' && objective(next) > objective(x) ? descend(x) : next);
    });
  }

  for (const [name, rule] of Object.entries({
    FR: RULES['fletcher-reeves'],
    PR: RULES['polak-ribiere'],
    HS: (...vectors) => -RULES['hestenes-stiefel'](...vectors),
    'FR restart': RULES['fletcher-reeves'],
    'DY restart': RULES['dai-yuan'],
    'FR mapping': RULES['fletcher-reeves'],
    'DY mapping': RULES['dai-yuan'],
  })) {
    it(`follows its rule for ${name}`, () =>
      expectIterates(problem, { ...METHODS[name], step }, byHand(rule, METHODS[name]), { within: 1e-10 }));
  }

  it('is ISTA without momentum', async () => {
    const expected = await iteratesOf(problem, { use: 'forward-backward', step }, 50);
    await expectIterates(problem, { ...METHODS.FR, step, momentum: 0 }, expected);
  });

  it("is the paper's FISTA with β = (t − 1)/t⁺", async () => {
    let t = 1;
    const expected = byHand(() => ((t = nextT(t)) - 1) / nextT(t), METHODS.FR);
    await expectIterates(problem, { ...METHODS.FR, step, momentum: METHODS.FISTA.momentum }, expected);
    await expectIterates(problem, { ...METHODS.FISTA, step }, expected);
  });

  it('has a baseline, monotone-apg, that keeps the better of an accelerated and a plain step', async () => {
    let [before, x, z, last, t] = [zeros(48), zeros(48), zeros(48), 0, 1];
    const expected = repeated(40, () => {
      z = descend(plus(plus(x, last / t, minus(z, x)), (last - 1) / t, minus(x, before)));
      const plain = descend(x);
      [before, last, t] = [x, t, nextT(t)];
      return (x = objective(z) < objective(plain) ? z : plain);
    });
    await expectIterates(problem, { use: 'monotone-apg', step }, expected);
  });
});
