import { expect } from 'chai';
import { NEVER_STOP, relativeError } from '../../../bench/reproduce/instances.js';
import { affinePhaseRetrieval, InputError } from '../../../index.js';
import { intensities, phaseInstance } from '../../../bench/reproduce/phase-instance.js';

describe('affinePhaseRetrieval', () => {
  const rows = [1, 2, 3, 4, 5];
  const A = rows.map((i) => [1, 2, 3, 4].map((j) => Math.sin(i * (j + 1) + i * i)));
  const small = { ...intensities(A, rows.map(Math.cos), [1, 0, -0.5, 0]), lambda: 1, kappa: 1 };
  const capreal = { use: 'inertial-proximal-admm', penalty: 1 };

  for (const [name, noise, algorithm, optimum] of [
    ['CAPReaL', undefined, capreal, 4.628823],
    ['its Jacobi form', undefined, { use: 'jacobi-proximal-admm', penalty: 1 }, 4.628823],
    ['its twisted form', undefined, { ...capreal, relaxation: 1.5 }, 4.628823],
    ['Cauchy noise', 'cauchy', capreal, 4.510143],
    ['Gaussian noise', 'gaussian', capreal, 3.910357],
    ['bounded noise', 'bounded', capreal, 2.634489],
  ]) {
    it(`reaches an interior-point solver's optimum with ${name}`, () => {
      const data = { ...small, noise, rho: noise && 1 };
      const fit = affinePhaseRetrieval(data, {
        algorithm,
        stop: NEVER_STOP,
        maxIterations: 5000,
      }).solveSync();
      expect(fit.objective).to.be.closeTo(optimum, 1e-5);
    });
  }

  const { x, data } = phaseInstance(1, 30, 10, 2);
  const times = (factor, values) => values.map((value) => factor * value);

  it('recovers x and xxᵀ by default, whatever the units of x and of A', () => {
    for (const [unit, gain] of [
      [1, 1],
      [1e-4, 1],
      [1e3, 1e3],
    ]) {
      const truth = times(unit, x);
      const fit = affinePhaseRetrieval(
        intensities({ ...data.A, data: times(gain, data.A.data) }, times(unit * gain, data.offsets), truth),
      ).solveSync();
      expect(fit).to.deep.include({ status: 'converged', shape: [10], warnings: [] });
      expect(relativeError(fit.x, truth)).to.be.below(1e-2);
      expect(
        relativeError(
          fit.lifted,
          [...truth].flatMap((value) => [...times(value, truth)]),
        ),
      ).to.be.below(1e-2);
    }
  });

  for (const noise of ['gaussian', 'cauchy', 'bounded']) {
    it(`bears slight ${noise} noise with its default weight`, () => {
      const b = data.b.map((value, i) => value + 1e-3 * Math.sin(i * i));
      const fit = affinePhaseRetrieval({ ...data, b, noise, sparsity: 2 }).solveSync();
      expect(fit.status).to.equal('converged');
      expect(relativeError(fit.x, x)).to.be.below(2e-2);
    });
  }

  it('lifts a start, so that the true x is feasible at once', () => {
    const fit = affinePhaseRetrieval(data, { start: x, maxIterations: 0 }).solveSync();
    expect(fit.residuals.feasibility).to.be.below(1e-12);
  });

  for (const [change, message] of [
    [{ b: [1, 2] }, /A has 5 real rows, but b has 2/],
    [{ offsets: [0, 0, 0, 0, 0] }, /offsets is 0 everywhere/],
    [{ rho: 1 }, /needs noise/],
  ])
    it(`refuses input with ${message}`, () =>
      void expect(() => affinePhaseRetrieval({ ...small, ...change }).solveSync()).to.throw(
        InputError,
        message,
      ));
});
