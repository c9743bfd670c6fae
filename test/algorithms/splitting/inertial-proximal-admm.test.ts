import { expect } from 'chai';
import { Matrix } from 'ml-matrix';
import {
  divergesAt,
  eventsOf,
  near,
  plantedPursuit,
  stepsUntil,
  threeBlocks,
} from '../../../bench/reproduce/block-runs.js';
import { mix } from '../../../bench/reproduce/dense-algebra.js';
import { gaussianMatrix, seededRandom } from '../../../bench/reproduce/instances.js';
import { atOrigin, expectClose, expectRule, flat, mixPoints, quadraticBlocks } from './quadratic-blocks.js';

const method = (options = {}) => ({ use: 'inertial-proximal-admm', penalty: 1, ...options });

describe('inertial proximal ADMM', () => {
  const start = [1, 1, 1];

  it('solves the three-block example with inertia 1/4 or none, and diverges with 1/2', () => {
    expect(stepsUntil(threeBlocks(), method(), atOrigin, 2100, start)).to.be.closeTo(2001, 2);
    expect(stepsUntil(threeBlocks(), method({ inertia: 0 }), atOrigin, 2100, start)).to.be.closeTo(1214, 2);
    expect(divergesAt(threeBlocks(), method({ inertia: 0.5 }), 5000, start)).to.be.below(5000);
  });

  it('takes two steps that were worked out by hand', async () => {
    const [first, second] = await eventsOf(
      threeBlocks(),
      method({ steps: [1 / 4, 1 / 16, 1 / 20] }),
      2,
      start,
    );
    expectClose(flat(first), [-2, 0.375, 0.4, 0, 1, 2]);
    expectClose(flat(second), [-2.15625, 0.5234375, 0.575, -1.6875, -0.1875, 1.28125]);
  });

  it('solves basis pursuit in three blocks', () => {
    const random = seededRandom(1);
    const { problem, truth } = plantedPursuit(random, gaussianMatrix(random, 20, 36, 20 ** -0.5), 4);
    for (const options of [{}, { inertia: 'summable' }, { relaxation: 1.5 }])
      expect(
        stepsUntil(problem, method({ partition: 3, ...options }), near(truth, 1e-8), 2000),
      ).to.be.at.most(2000);
  });

  const penalty = 0.7;
  const sweep = ({ step, residual }, { blocks: [first, ...rest], multiplier }, curvature) => {
    first = step(0, first, mix([1, multiplier], [penalty, residual([first, ...rest])]), curvature(0));
    const r = residual([first, ...rest]);
    const y = mix([1, multiplier], [penalty, r]);
    return {
      blocks: [first, ...rest.map((x, j) => step(j + 1, x, mix([1, y], [penalty, r]), curvature(j + 1)))],
      multiplier: y,
    };
  };
  const four = quadraticBlocks(4);
  const linearized = () => four.eye(penalty / 0.01);

  it("is the paper's rule with prox-linear and with standard blocks", async () => {
    const standard = (i) => Matrix.mul(four.grams[i], penalty).add(linearized());
    for (const [proximal, curvature] of Object.entries({ linearized, standard }))
      await expectRule(four, method({ penalty, proximal, steps: 0.01 }), (point, before) =>
        sweep(four, mixPoints([1.25, point], [-0.25, before]), curvature),
      );
  });

  it("is Chen, Chan, Ma and Yang's method on two blocks", async () => {
    const two = quadraticBlocks(2);
    await expectRule(two, method({ penalty, proximal: 'standard', inertia: 0.3 }), (point, before) =>
      sweep(two, mixPoints([1.3, point], [-0.3, before]), (i) => Matrix.mul(two.grams[i], penalty)),
    );
  });

  for (const relaxation of [1, 1.5]) {
    it(`reports the predictions of the twisted method with ω = ${relaxation}`, () => {
      let w = four.start;
      return expectRule(four, method({ penalty, relaxation, steps: 0.01 }), () => {
        const predicted = sweep(four, w, linearized);
        w = mixPoints([1 - relaxation, w], [relaxation, predicted]);
        return predicted;
      });
    });
  }
});
