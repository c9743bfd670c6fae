import { expect } from 'chai';
import { defineStoppingRule, minimize } from '../../index.js';
import { A, CASES } from './parallel-cases.js';

/** The lengths of the sums that worker 0 of 2 makes in each iteration. The other worker's values count as 0. */
async function sumsOf(problem, algorithm) {
  const iterations = [[]];
  const log = (entry) => iterations.at(-1).push(entry);
  const communicator = {
    rank: 0,
    size: 2,
    sum: (values) => log(values.length),
    max: () => log('vote'),
    gather: (values) => (log('gather'), [values, new Float64Array()]),
  };
  const stop = defineStoppingRule({
    name: 'mark',
    create: () => ({ done: () => (iterations.push([]), false) }),
  });
  const executor = { execute: (job, locally) => locally({ ...job, communicator }) };
  await minimize(problem, { algorithm, executor, stop, maxIterations: 40 }).solve();
  return iterations;
}

/** What most iterations send; the others also make a check or adapt the penalty. */
function usual(iterations) {
  const texts = iterations.map(String);
  return iterations.find((_, k) => texts.filter((text) => text === texts[k]).length > texts.length / 2);
}

describe('the messages of an iteration', () => {
  const [m, n] = [A.length, A[0].length];
  // Three scalars ride with the residual: for the tuning test, and for the residuals that adapt the penalty.
  const expected = {
    'Jacobi proximal ADMM': [m + 3],
    'distributed Douglas-Rachford': [m + 1, m + 3],
    'the first parallel splitting': [m + 3],
    'the second parallel splitting': [m + 3],
    'inertial proximal ADMM': [m, m + 3],
    'consensus ADMM on a lasso': [n, 4],
    'consensus ADMM on a logistic regression': [n, 4],
  };
  for (const [name, lengths] of Object.entries(expected))
    it(`are ${lengths.length} for ${name}`, async () =>
      expect(usual(await sumsOf(...CASES[name]))).to.deep.equal(lengths));
});
