import { expect } from 'chai';
import { spaceOf } from '../../../core/space.js';
import { tv } from '../../../plugins/penalties/index.js';
import { withContext } from '../../support/context.js';
import { definitionOf } from './definitions.js';
import { dot, expectClose, normals, plus, proxOf, STEPS, sum, withTerm } from './harness.js';

describe('tv-1d', () => {
  it('meets the optimality conditions on noisy, tied and smooth signals', () => {
    const draw = normals(1);
    for (const length of [1, 2, 3, 17, 300]) {
      const noise = draw(length, 2);
      for (const x of [noise, noise.map(Math.round), noise.map((_, i) => (i / length) ** 2)]) {
        for (const lambda of [1e-20, 1e-3, ...STEPS, 1e18]) {
          const u = proxOf('tv-1d', x, lambda);
          // The partial sums of u − x are the dual variable: λ·sign of each jump, and 0 at the end.
          let dual = 0;
          let worst = 0;
          for (let i = 0; i + 1 < length; i++) {
            dual += u[i] - x[i];
            const jump = Math.sign(u[i + 1] - u[i]);
            worst = Math.max(worst, jump ? Math.abs(dual - lambda * jump) : Math.abs(dual) - lambda);
          }
          expect(worst).to.be.below(1e-11);
          expect(sum(u)).to.be.closeTo(sum(x), 1e-11);
        }
      }
    }
  });
});

describe('tv', () => {
  const image = { shape: [9, 8] };

  it('denoises [0, 1] to [0.25, 0.75], as a signal and as the rows of an image', () => {
    for (const use of ['tv', 'tv-1d']) expectClose(proxOf({ use, weight: 0.25 }, [0, 1]), [0.25, 0.75]);
    expectClose(
      proxOf({ use: 'tv', weight: 0.25 }, [0, 1, 0, 1], 1, { shape: [2, 2] }),
      [0.25, 0.75, 0.25, 0.75],
      1e-5,
    );
  });

  it('is within its tolerance of the exact answer for an image of equal rows', () => {
    const row = normals(2)(8, 3);
    const tile = (values) => Array(9).fill(values).flat();
    const x = tile(row);
    for (const isotropic of [true, false]) {
      for (const tolerance of [1e-2, 1e-6, 1e-11]) {
        const example = { spec: { use: 'tv', weight: 0.6, isotropic, tolerance }, ...image };
        withTerm(example, ({ prox }) => {
          for (const step of STEPS) {
            const cost = (u) => step * definitionOf(example)(u) + dot(plus(u, -1, x), plus(u, -1, x)) / 2;
            expect(cost(prox(x, step)) * (1 - tolerance)).to.be.at.most(
              cost(tile(proxOf('tv-1d', row, 0.6 * step))),
            );
          }
        });
      }
    }
  });

  it('leaves a constant image alone, even after another image', () => {
    withTerm({ spec: 'tv', ...image }, ({ prox, size }) => {
      prox(normals(3)(size));
      expectClose(prox(Array(size).fill(0.1)), Array(size).fill(0.1), 0);
    });
  });

  it('flattens an image to its mean under a huge weight', () => {
    const x = normals(4)(72);
    expectClose(
      proxOf({ use: 'tv', weight: 1e6 }, x, 1, image),
      x.map(() => sum(x) / 72),
      1e-8,
    );
  });

  it('carries on from its last call', () => {
    const x = normals(5)(72);
    const exact = proxOf({ use: 'tv', weight: 0.2, tolerance: 1e-13 }, x, 1, image);
    withTerm({ spec: { use: 'tv', weight: 0.2, tolerance: 0, maxIterations: 5 }, ...image }, ({ prox }) => {
      expect(Math.hypot(...plus(prox(x), -1, exact))).to.be.above(1e-2);
      for (let call = 0; call < 200; call++) prox(x);
      expectClose(prox(x), exact, 1e-4);
    });
  });

  it('warns when it runs out of iterations, and not before', () => {
    const warningsAt = (maxIterations) =>
      withContext((context) => {
        const warnings = [];
        const spy = Object.create(context, {
          space: { value: spaceOf(image.shape) },
          operator: { value: (spec) => context.operator(spec, spaceOf(image.shape)) },
          warn: { value: (_code, message) => warnings.push(message) },
        });
        const x = Float64Array.from(normals(6)(72));
        tv.definition
          .create({ weight: 1, isotropic: true, tolerance: 1e-6, maxIterations }, spy)
          .prox(x, x, 1);
        return warnings;
      });
    expect(warningsAt(3).join()).to.match(/after 3 iterations.*Raise maxIterations/);
    expect(warningsAt(10_000)).to.deep.equal([]);
  });
});
