import { expect } from 'chai';
import { distance, gaussianVector, seededRandom } from '../../../bench/reproduce/instances.js';
import { InputError, lasso, sparseDeconvolution } from '../../../index.js';

describe('sparseDeconvolution', () => {
  const random = seededRandom(7);

  it('has the optimum of the lasso on the written-out matrix, for each kind of edge', () => {
    const [n, kernel] = [16, [0.5, 1, -0.3]];
    const signal = gaussianVector(random, n);
    const EDGES = {
      periodic: (j) => (j + n) % n,
      zero: (j) => j,
      reflect: (j) => Math.min(Math.max(j, 0), n - 1),
    };
    for (const [edges, source] of Object.entries(EDGES)) {
      const A = Array.from(signal, (_, i) =>
        Array.from(signal, (_, j) =>
          kernel.reduce((sum, weight, k) => sum + (source(i + 1 - k) === j ? weight : 0), 0),
        ),
      );
      for (const nonnegative of [false, true]) {
        const best = lasso({ A, b: signal, lambda: 0.2, nonnegative }, { tolerance: 1e-10 }).solveSync()
          .objective;
        const { status, objective } = sparseDeconvolution({
          signal,
          kernel,
          lambda: 0.2,
          edges,
          nonnegative,
        }).solveSync();
        expect(status).to.equal('converged');
        expect(objective, edges).to.be.closeTo(best, 1e-6 * best);
      }
    }
  });

  it('finds a point source in a grey or colour image, and keeps the shape', () => {
    const kernel = [
      [1, 2, 1],
      [2, 8, 2],
      [1, 2, 1],
    ];
    for (const [shape, algorithm] of [[[8, 4]], [[8, 4], 'multilevel-cd'], [[8, 4, 3]]]) {
      const colours = shape[2] ?? 1;
      const data = new Float64Array(32 * colours);
      kernel.forEach((row, i) =>
        row.forEach((weight, j) => (data[colours * (4 * (2 + i) + j)] = 5 * weight)),
      );
      const image = { data, shape, channels: colours > 1 };
      const fit = sparseDeconvolution(
        { image, kernel, lambda: 0.84 },
        { algorithm, tolerance: 1e-10 },
      ).solveSync();
      expect(fit.shape).to.eql(shape);
      expect(
        distance(
          fit.x,
          data.map((_, i) => (i === colours * 13 ? 4.99 : 0)),
        ),
      ).to.be.below(1e-6);
    }
  });

  it('takes a complex kernel with real data', () => {
    const kernel = { data: [0, 1], shape: [1], complex: true };
    const { x } = sparseDeconvolution({ signal: [3, 0.5], kernel, lambda: 1 }).solveSync();
    expect(distance(x, [0, -2, 0, 0])).to.be.below(1e-6);
  });

  it('wants exactly one of signal and image, and a kernel with as many axes', () => {
    const solving = (data) => () => sparseDeconvolution({ kernel: [1, 1], lambda: 1, ...data }).solveSync();
    expect(solving({})).to.throw(InputError, /either a signal or an image/);
    expect(solving({ signal: [1, 2], image: [[1, 2]] })).to.throw(InputError, /either a signal or an image/);
    expect(
      solving({
        image: [
          [1, 2],
          [3, 4],
        ],
      }),
    ).to.throw(InputError, /2 axes/);
  });
});
