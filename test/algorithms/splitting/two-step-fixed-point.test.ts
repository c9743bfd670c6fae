import { expect } from 'chai';
import { Matrix } from 'ml-matrix';
import {
  divergesAt,
  eventsOf,
  near,
  plantedPursuit,
  runFor,
  stepsUntil,
  threeBlocks,
} from '../../../bench/reproduce/block-runs.js';
import { joined, minus, mix, times, transposeTimes } from '../../../bench/reproduce/dense-algebra.js';
import { asDense, distance, orthonormalRows, seededRandom } from '../../../bench/reproduce/instances.js';
import {
  atOrigin,
  expectClose,
  expectRule,
  expectSameIterates,
  mixPoints,
  quadraticBlocks,
} from './quadratic-blocks.js';

/** Each variant's coefficients, and its iterations on three quadratic blocks as a NumPy implementation counts them. */
const VARIANTS = {
  implicit: { exact: [true, true, true], count: 635 },
  explicit: { count: 636 },
  'implicit-inertial': { exact: [true, true, true], centre: 0.2, count: 1250 },
  'explicit-self-extrapolated': { own: 1, count: 902 },
  'implicit-coupled': { exact: [true, true, true], back: 0.5, count: 1030 },
  'explicit-coupled': { back: 0.5, count: 1030 },
  hybrid: { exact: [true, false, false], count: 636 },
};
const method = (variant, options = {}) => ({
  use: 'two-step-fixed-point',
  variant,
  penalty: 1,
  ...(variant === 'hybrid' && { exact: VARIANTS.hybrid.exact }),
  ...options,
});
const start = [1, 1, 1];
const longSteps = [3, 6, 9].map((square) => 0.999999 / square);
const three = quadraticBlocks(3);
const [penalty, steps] = [0.7, 0.01];

function sweep(
  { blocks, multiplier },
  before,
  { exact = [], back = 0, ahead = 1 + back, own = 0, centre = 0 },
) {
  const pushed = (i, factor) => mix([1 + factor, blocks[i]], [-factor, before.blocks[i]]);
  const next = [];
  for (const j of blocks.keys()) {
    const c = pushed(j, centre);
    const seen = blocks.map((x, i) =>
      i < j ? mix([1 + back, next[i]], [-back, x]) : i > j ? pushed(i, ahead) : exact[j] ? c : pushed(j, own),
    );
    const W = Matrix.mul(three.grams[j], exact[j] ? penalty : 0).add(three.eye(penalty / steps));
    next.push(three.step(j, c, mix([1, multiplier], [penalty, three.residual(seen)]), W));
  }
  return { blocks: next, multiplier: mix([1, multiplier], [penalty, three.residual(next)]) };
}

describe('the two-step fixed-point method', () => {
  const random = seededRandom(1);
  const A = asDense(
    Matrix.from1DArray(36, 20, joined([0, 1, 2].map(() => orthonormalRows(random, 12, 20).data))).transpose(),
  );
  const pursuit = plantedPursuit(random, A, 4);

  for (const [variant, plan] of Object.entries(VARIANTS)) {
    it(`is the paper's sweep in the variant ${variant}`, () =>
      expectRule(three, method(variant, { penalty, steps }), (point, before) => sweep(point, before, plan)));

    it(`solves the three-block examples and basis pursuit in the variant ${variant}`, () => {
      expect(stepsUntil(threeBlocks(), method(variant), atOrigin, 9000, start)).to.be.at.most(
        variant === 'explicit' ? 3300 : 9000,
      );
      const solved = (progress) =>
        distance(joined([progress.x(), progress.multiplier()]), [-1, 1, 1, 3, 0, -2]) < 1e-8;
      expect(stepsUntil(threeBlocks('squared-l2', [1, 2, 3]), method(variant), solved, 1300)).to.be.closeTo(
        plan.count,
        0.05 * plan.count,
      );
      expect(
        stepsUntil(pursuit.problem, method(variant, { partition: 3 }), near(pursuit.truth, 1e-8), 2000),
      ).to.be.at.most(2000);
    });
  }

  it('takes two steps that were worked out by hand', async () => {
    const [first, second] = await eventsOf(threeBlocks(), method('explicit', { steps: 1 / 40 }), 2, start);
    expectClose(joined([first.x, first.multiplier]), [0.7, 0.605, 0.581625, 1.886625, 2.46825, 3.07325]);
    expectClose(second.x, [0.42039062, 0.18110781, 0.04227605], 1e-7);
  });

  it("diverges with the long steps of the paper's experiment, and with inertia 1/2", () => {
    expect(divergesAt(threeBlocks(), method('explicit', { steps: longSteps }), 200, start)).to.be.at.most(
      120,
    );
    expect(
      divergesAt(
        threeBlocks(),
        method('implicit-inertial', { theta: 0.5, steps: 0.99 / (2 * 8.957) }),
        9000,
        start,
      ),
    ).to.be.below(9000);
  });

  it('reduces to the plain variants with θ = 0, and with all or no blocks exact', async () => {
    const reductions = [
      ['implicit-inertial', { theta: 0 }, 'implicit'],
      ['implicit-coupled', { theta: 0 }, 'implicit'],
      ['explicit-coupled', { theta: 0 }, 'explicit'],
      ['hybrid', { exact: [true, true, true] }, 'implicit'],
      ['hybrid', { exact: [false, false, false] }, 'explicit'],
    ];
    for (const [variant, options, plain] of reductions)
      await expectSameIterates(three.problem, method(variant, options), method(plain), three.start);
  });

  it('begins as linearized ADMM does', () =>
    expectSameIterates(
      three.problem,
      method('explicit', { steps }),
      { use: 'linearized-admm', penalty: 1, steps, backSubstitution: false },
      three.start,
      1,
    ));

  it('is the dual-first primal-dual method with θ = −1', async () => {
    const { problem, residual, step, eye } = three;
    let x = three.start.blocks;
    let y = mix([1, three.start.multiplier], [-penalty, residual(x)]);
    for (const event of await eventsOf(
      problem,
      method('explicit-coupled', { theta: -1, penalty, steps }),
      100,
      three.start,
    )) {
      const next = mix([1, y], [penalty, residual(x)]);
      x = x.map((block, j) => step(j, block, mix([2, next], [-1, y]), eye(penalty / steps)));
      y = next;
      expectClose(event.x, joined(x));
    }
  });

  it('refuses an option that its variant would ignore', () => {
    expect(() => runFor(three.problem, method('explicit', { theta: 0.3 }), 1)).to.throw(/theta/);
    expect(() => runFor(three.problem, method('implicit', { exact: [true, false, true] }), 1)).to.throw(
      /exact/,
    );
  });

  it('shares basis pursuit with its one-step members', () => {
    for (const extrapolate of ['primal', 'dual'])
      expect(
        stepsUntil(
          pursuit.problem,
          { use: 'chambolle-pock', extrapolate, step: 1 },
          near(pursuit.truth, 1e-8),
          2000,
        ),
      ).to.be.at.most(2000);
  });
});

describe('linearized ADMM', () => {
  const linearizedAdmm = (backSubstitution, options) => ({
    use: 'linearized-admm',
    backSubstitution,
    ...options,
  });

  it('is the sweep that extrapolates nothing', () =>
    expectRule(three, linearizedAdmm(false, { penalty, steps }), (point) =>
      sweep(point, point, { ahead: 0 }),
    ));

  it('substitutes back from the last block', () =>
    expectRule(three, linearizedAdmm(0.9, { penalty, steps }), (point) => {
      const next = mixPoints([0.1, point], [0.9, sweep(point, point, { ahead: 0 })]);
      for (const j of [1, 0]) {
        const later = mix(
          ...[1, 2].slice(j).map((i) => [1, times(three.A[i], minus(next.blocks[i], point.blocks[i]))]),
        );
        next.blocks[j] = mix([1, next.blocks[j]], [-steps, transposeTimes(three.A[j], later)]);
      }
      return next;
    }));

  it('needs back substitution on the three-block example', () => {
    const options = { penalty: 1, steps: longSteps };
    expect(divergesAt(threeBlocks(), linearizedAdmm(false, options), 1000, start)).to.be.below(1000);
    expect(stepsUntil(threeBlocks(), linearizedAdmm(0.9, options), atOrigin, 1000, start)).to.be.closeTo(
      537,
      2,
    );
  });
});
