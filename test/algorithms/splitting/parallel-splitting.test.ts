import { expect } from 'chai';
import { Matrix } from 'ml-matrix';
import { eventsOf, runFor } from '../../../bench/reproduce/block-runs.js';
import { dot, minus, mix, times } from '../../../bench/reproduce/dense-algebra.js';
import { asDense, asMatrix, distance } from '../../../bench/reproduce/instances.js';
import { InputError } from '../../../index.js';
import {
  expectClose,
  expectRule,
  expectSameIterates,
  flat,
  mixPoints,
  quadraticBlocks,
  spectrumOf,
} from './quadratic-blocks.js';

describe('parallel splitting', () => {
  const three = quadraticBlocks(3);
  const { A, problem, start, solution, residual, step, eye } = three;
  const diagonal = [0.1, 0.4, 0.25, 0.3, 0.15, 0.2, 0.35, 0.12];
  const H = Matrix.diag(diagonal);
  const byH = (v, power = 1) => v.map((value, i) => value * diagonal[i] ** power);
  const forms = {
    a: { solver: 'exact', curvature: (i) => asMatrix(A[i]).transpose().mmul(H).mmul(asMatrix(A[i])) },
    // 8 is above every ρ(AᵢᵀHAᵢ).
    b: { solver: { use: 'linearized', step: 1 / 8 }, curvature: () => eye(8) },
  };
  const [r, eta] = [3.01, 2.01];

  function expectApproach(points, squaredDistance) {
    const distances = points.map((point) => squaredDistance(mixPoints([1, point], [-1, solution])));
    expect(distances.slice(1).filter((now, k) => now > distances[k] + 1e-24)).to.deep.equal([]);
    expect(distance(flat(points.at(-1)), flat(solution))).to.be.below(1e-8);
  }

  for (const [form, { solver, curvature }] of Object.entries(forms)) {
    const options = { solver, penalty: 1, penaltyMatrix: diagonal };
    const metrics = A.map((_, i) => asDense(curvature(i)));
    const energy = (blocks) => blocks.reduce((sum, x, i) => sum + dot(x, times(metrics[i], x)), 0);

    it(`1${form} is the paper's rule, with a diagonal or a full penalty matrix`, async () => {
      for (const penaltyMatrix of [diagonal, H]) {
        await expectRule(
          three,
          { use: 'parallel-splitting-1', ...options, penaltyMatrix },
          ({ blocks, multiplier }) => {
            const next = blocks.map((x, i) =>
              step(i, x, mix([1, multiplier], [1, byH(residual(blocks))]), curvature(i).mul(r)),
            );
            return { blocks: next, multiplier: mix([1, multiplier], [1, byH(residual(next))]) };
          },
        );
      }
    });

    for (const relaxation of [1, 0.5]) {
      it(`2${form} with α = ${relaxation} is the paper's prediction and correction`, () => {
        let w = start;
        return expectRule(three, { use: 'parallel-splitting-2', ...options, relaxation }, () => {
          const blocks = w.blocks.map((x, i) => step(i, x, w.multiplier, curvature(i)));
          // The correction solves Nᵀ(w⁺ − w) = G(w̃ − w), whose last row is this.
          const predicted = mix([1 / eta, byH(residual(blocks))]);
          const change = mix(
            [1 / eta, predicted],
            [1 / eta, byH(minus(residual(blocks), residual(w.blocks)))],
          );
          const full = { blocks, multiplier: mix([1, w.multiplier], [1, change]) };
          w = mixPoints([1 - relaxation, w], [relaxation, full]);
          return full;
        });
      });
    }

    it(`1${form} and 2${form} near the solution at every step, each in its own norm`, async () => {
      expectApproach(
        await eventsOf(problem, { use: 'parallel-splitting-1', ...options }, 3000),
        ({ blocks, multiplier: y }) => r * energy(blocks) + dot(y, byH(y, -1)),
      );
      expectApproach(
        await eventsOf(problem, { use: 'parallel-splitting-2', ...options }, 3000),
        ({ blocks, multiplier: y }) => {
          const last = mix([-eta, byH(y, -1)], ...blocks.map((x, i) => [1, times(A[i], x)]));
          return energy(blocks) + dot(last, byH(last));
        },
      );
    });
  }

  it('takes a penalty matrix that is not diagonal', () => {
    const full = Matrix.add(H, Matrix.ones(8, 8).mul(0.05));
    const byFull = (v) => times(asDense(full), v);
    return expectRule(
      three,
      { use: 'parallel-splitting-1', penalty: 1, penaltyMatrix: full },
      ({ blocks, multiplier }) => {
        const next = blocks.map((x, i) =>
          step(
            i,
            x,
            mix([1, multiplier], [1, byFull(residual(blocks))]),
            asMatrix(A[i]).transpose().mmul(full).mmul(asMatrix(A[i])).mul(r),
          ),
        );
        return { blocks: next, multiplier: mix([1, multiplier], [1, byFull(residual(next))]) };
      },
    );
  });

  it('refuses a penalty matrix that is not positive definite, or of another size', () => {
    for (const penaltyMatrix of [diagonal.with(0, 0), Matrix.ones(8, 8).sub(H), diagonal.slice(1)])
      expect(() => runFor(problem, { use: 'parallel-splitting-1', penaltyMatrix }, 1)).to.throw(
        InputError,
        'penaltyMatrix',
      );
  });

  it('is the plain Jacobi method with r = 1', () =>
    expectSameIterates(
      problem,
      { use: 'parallel-splitting-1', penalty: 0.01, weights: 1 },
      { use: 'jacobi-proximal-admm', penalty: 0.01, proximal: 'none' },
    ));

  it('reports the running mean on request', async () => {
    const algorithm = { use: 'parallel-splitting-1', penalty: 1 };
    const events = await eventsOf(problem, algorithm, 20, start);
    expectClose(
      runFor(problem, { ...algorithm, mean: true }, 20, start).x,
      mix(...events.map(({ x }) => [1 / 20, x])),
    );
  });

  it('contracts x₁ + x₂ + x₃ = 0 with r = 3 and η = 2.01, and not with r = 2.2 or η = 1.8', async () => {
    const scalars = { blocks: Array(3).fill({ fn: 'zero' }), rhs: [0] };
    const cases = [
      [1, { weights: 3 }, 0],
      [1, { weights: 2.2 }, 1.0678],
      [2, { eta: 2.01 }, 0.8291],
      [2, { eta: 1.8 }, 1.1649],
    ];
    for (const [number, options, radius] of cases) {
      const moduli = await spectrumOf(scalars, {
        use: `parallel-splitting-${number}`,
        penalty: 1,
        ...options,
      });
      // The moves that keep the sum are fixed points.
      expect(moduli.find((modulus) => Math.abs(modulus - 1) > 1e-9)).to.be.closeTo(radius, 1e-4);
    }
  });
});
