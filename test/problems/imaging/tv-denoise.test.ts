import { expect } from 'chai';
import { lastValueFrom, of, toArray } from 'rxjs';
import {
  fusedLasso,
  InputError,
  listPlugins,
  PluginError,
  prox,
  sheppLogan,
  tvDenoise,
} from '../../../index.js';
import { applied, expectClose, halfSquare, randomImage, variationOf, withNoise } from './support.js';

const THREE_FUNCTION = [
  'chambolle-pock',
  'admm',
  'pdfp',
  'pd3o',
  'condat-vu',
  'tang-wu-zhu',
  'dual-three-operator',
];

/** The last event of each registered algorithm that takes the problem with no options of its own. */
function withEveryAlgorithm(pose) {
  const results = listPlugins({ kind: 'algorithm' }).flatMap(({ name }) => {
    const pipeline = pose(name);
    try {
      pipeline.describe();
    } catch (error) {
      if (error instanceof PluginError || error instanceof InputError) return [];
      throw error;
    }
    return [[name, pipeline.solveSync()]];
  });
  expect(results.map(([name]) => name)).to.include.members(THREE_FUNCTION);
  return results;
}

describe('tvDenoise', () => {
  for (const image of [
    [0, 1],
    [
      [0, 1],
      [0, 1],
    ],
  ]) {
    it(`takes ${JSON.stringify(image)} to 0.25 and 0.75 at λ = 0.25 with every algorithm`, () => {
      const pose = (algorithm) => tvDenoise({ image, lambda: 0.25 }, { algorithm, tolerance: 1e-9 });
      for (const [name, { x, status }] of withEveryAlgorithm(pose)) {
        expect(status, name).to.equal('converged');
        expectClose(
          x,
          image.flat().map((value) => 0.25 + value / 2),
          1e-4,
        );
      }
    });
  }

  it('solves a signal exactly in one iteration', () => {
    const image = randomImage([200]);
    const { x, iteration, status } = tvDenoise({ image, lambda: 0.3 }).solveSync();
    expect([iteration, status]).to.deep.equal([1, 'converged']);
    expectClose(
      x,
      tvDenoise({ image, lambda: 0.3 }, { algorithm: 'admm', tolerance: 1e-11 }).solveSync().x,
      1e-5,
    );
  });

  it('reports the objective of its formula, and a gap that covers the excess, for every kind of image', async () => {
    const colour = randomImage([5, 4, 3], { channels: true });
    const kinds = [
      { image: randomImage([6, 5]) },
      { image: randomImage([6, 5]), isotropic: false },
      { image: randomImage([1, 7]) },
      { image: randomImage([4, 3, 3]) },
      { image: randomImage([9, 3], { channels: true }) },
      { image: colour },
      { image: colour, coupled: true },
    ];
    for (const kind of kinds) {
      const data = { ...kind, lambda: 0.1 };
      const best = tvDenoise(data, { algorithm: 'admm', tolerance: 1e-8 }).solveSync();
      const events = await lastValueFrom(tvDenoise(data).pipe(toArray()));
      for (const { x, objective, gap } of events) {
        expect(objective).to.be.closeTo(
          halfSquare(x, kind.image.data) + 0.1 * variationOf(x, kind.image, kind),
          1e-12,
        );
        expect(gap + 1e-12).to.be.at.least(objective - best.objective);
      }
      expect(events.at(-1)).to.deep.include({ status: 'converged', shape: kind.image.shape });
      expect(events.at(-1).objective).to.be.at.most(best.objective * (1 + 1e-4));
    }
  });

  it('leaves a constant image, one pixel, and any image at λ = 0 as they are', () => {
    const cases = [
      [
        [
          [3, 3],
          [3, 3],
        ],
        1,
      ],
      [
        [
          [0, 0],
          [0, 0],
        ],
        1,
      ],
      [[[7]], 1],
      [
        [
          [1, 2],
          [4, 3],
        ],
        0,
      ],
      [[1, 5, 2], 0],
    ];
    for (const [image, lambda] of cases) {
      const { x, status } = tvDenoise({ image, lambda }).solveSync();
      expect(status).to.equal('converged');
      expectClose(x, image.flat(), 1e-14);
    }
  });

  it('does not depend on the units of the image', () => {
    const { data, shape } = randomImage([8, 8]);
    const solve = (unit) =>
      tvDenoise({
        image: { data: data.map((value) => value * unit), shape },
        lambda: 0.1 * unit,
      }).solveSync();
    for (const unit of [1e-12, 1e12]) {
      expect(solve(unit).iteration).to.equal(solve(1).iteration);
      expectClose(
        solve(unit).x.map((value) => value / unit),
        solve(1).x,
        1e-10,
      );
    }
  });

  it('needs well under the iterations of a cold start after a live λ has changed by 5%', async () => {
    const image = withNoise(sheppLogan(64), 0.1);
    const pipeline = tvDenoise({ image, lambda: of(0.1, 0.105, 0.1) }, { live: 'each', emit: 'last' });
    const [cold, ...warm] = await lastValueFrom(pipeline.pipe(toArray()));
    expect(warm.map(({ status }) => status)).to.deep.equal(['converged', 'converged']);
    for (const { iteration } of warm) expect(iteration).to.be.below(0.65 * cold.iteration);
  });

  it('shrinks the wavelet coefficients when a wavelet takes the place of TV', () => {
    const image = randomImage([8, 8]);
    const { x } = tvDenoise({ image, lambda: 0.2, transform: 'wavelet' }, { tolerance: 1e-10 }).solveSync();
    expectClose(
      applied('wavelet', { ...image, data: x }).data,
      prox('l1', applied('wavelet', image).data, 0.2),
      1e-4,
    );
  });

  it('names what is wrong with its input', () => {
    const refuses = (data, message) =>
      expect(() => tvDenoise({ lambda: 1, ...data }).solveSync()).to.throw(InputError, message);
    refuses({ image: [] }, 'image is empty');
    refuses({ image: [[], []] }, 'image is empty');
    refuses({ image: { data: new Uint8ClampedArray(), width: 0, height: 0 } }, 'image is empty');
    refuses(
      {
        image: [
          [1, 2],
          [3, NaN],
        ],
      },
      'tv-denoise: image[1][1] is NaN',
    );
    refuses({ image: { data: new Uint8Array(4), width: 2, height: 2 } }, 'RGBA pixels need 16');
    refuses({ image: { data: new Float32Array(4), width: 1, height: 1 } }, 'Uint8ClampedArray');
    refuses({ image: { data: [1, 2], shape: [1], complex: true } }, 'must be real');
    refuses({ image: [1, 2], lambda: -1 }, 'lambda');
    refuses({ image: [1, 2], regularizer: 'l1', isotropic: true }, 'isotropic belongs to TV');
    refuses({ image: [1, 2], coupled: true, isotropic: false }, 'Only a 2-norm');
  });
});

describe('fusedLasso', () => {
  const A = randomImage([9, 6]);
  const b = randomImage([9], { seed: 4 }).data.map((value) => 5 * value - 1);

  it('thresholds the fused values when there is no A', () => {
    const { x, iteration, status } = fusedLasso({ b: [0, 3, 3], lambda: 1, lambdaFuse: 1 }).solveSync();
    expectClose(x, [0, 1.5, 1.5], 1e-14);
    expect([iteration, status]).to.deep.equal([1, 'converged']);
  });

  it('reaches one optimum with every algorithm', () => {
    const data = { A, b, lambda: 0.1, lambdaFuse: 0.2 };
    const { objective } = fusedLasso(data).solveSync();
    for (const [name, last] of withEveryAlgorithm((algorithm) => fusedLasso(data, { algorithm }))) {
      expect(last.status, name).to.equal('converged');
      expect(last.objective, name).to.be.closeTo(objective, 1e-6 * objective);
    }
  });

  it('has a true gap when either weight is 0, also if the rows of A sum to 0', async () => {
    const balanced = [
      [1, -1, 0],
      [0, 2, -2],
      [0.1, 0.2, -0.3],
    ];
    for (const data of [
      { A, b, lambda: 0, lambdaFuse: 0.2 },
      { A, b, lambda: 0.1, lambdaFuse: 0 },
      { A, b, lambda: 0.1, lambdaFuse: 0.2 },
      { A: balanced, b: [1, 2, 3], lambda: 0, lambdaFuse: 0.2 },
    ]) {
      const best = fusedLasso(data, { algorithm: 'pd3o', tolerance: 0, maxIterations: 5000 }).solveSync();
      const events = await lastValueFrom(fusedLasso(data).pipe(toArray()));
      for (const { objective, gap } of events) expect(gap + 1e-12).to.be.at.least(objective - best.objective);
      expect(events.at(-1).status).to.equal('converged');
    }
  });

  it('solves one coefficient, no penalty, and zero data', () => {
    for (const [data, expected] of [
      [{ A: [[2]], b: [4], lambda: 4, lambdaFuse: 1 }, [1]],
      [
        {
          A: [
            [1, 0],
            [1, 1],
          ],
          b: [1, 3],
          lambda: 0,
          lambdaFuse: 0,
        },
        [1, 2],
      ],
      [{ A: [[0, 0]], b: [1], lambda: 0, lambdaFuse: 1 }, [0, 0]],
      [{ b: [0, 0], lambda: 1, lambdaFuse: 1 }, [0, 0]],
    ]) {
      const { x, status } = fusedLasso(data).solveSync();
      expect(status).to.equal('converged');
      expectClose(x, expected, 1e-3);
    }
  });

  it('refuses a matrix of unknowns', () => {
    expect(() => fusedLasso({ b: A, lambda: 1, lambdaFuse: 1 }).solveSync()).to.throw(
      InputError,
      'real vector',
    );
  });
});
