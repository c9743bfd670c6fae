import { expect } from 'chai';
import { eventsOf, NEGATED, runFor } from '../../../bench/reproduce/block-runs.js';
import {
  dot,
  joined,
  minus,
  mix,
  scaledMatrix,
  singularValues,
  softThreshold,
  times,
  transposeTimes,
} from '../../../bench/reproduce/dense-algebra.js';
import {
  distance,
  gaussianMatrix,
  norm,
  seededRandom,
  sparseSignal,
} from '../../../bench/reproduce/instances.js';
import { expectClose, expectRule, quadraticBlocks, warningsOf } from './quadratic-blocks.js';

const method = (step, relaxation, scale?) => ({
  use: 'distributed-douglas-rachford',
  step,
  relaxation,
  scale,
});
const clip = (v) => v.map((value) => Math.min(Math.max(value, 0), 1));
const unitBox = { use: 'box', lower: 0, upper: 1 };
const ofNormOne = (A) => scaledMatrix(1 / singularValues(A)[0], A);

/** One step of the paper's algorithm on (x, ξ, y), for blocks { A, prox, project }; it also gives α and ‖E‖. */
function paperStep(blocks, rhs, beta, rho, { x, xi, y }) {
  const image = (vectors) => mix(...blocks.map(({ A }, i) => [beta, times(A, vectors[i])]));
  const dual = mix([1, image(x)], [-beta, rhs]);
  const e = blocks.map(({ A, project = (v) => v }, i) =>
    minus(x[i], project(mix([1, x[i]], [-beta, xi[i]], [-beta, transposeTimes(A, mix([1, y], [1, dual]))]))),
  );
  const [d, squared] = [minus(dual, image(e)), norm(joined(e)) ** 2];
  const alpha = (squared + dot(dual, d)) / (squared + dot(d, d));
  const w = x.map((block, i) => mix([1, block], [beta, xi[i]], [-rho * alpha, e[i]]));
  const next = blocks.map(({ prox }, i) => prox(w[i]));
  return {
    x: next,
    xi: w.map((v, i) => mix([1 / beta, minus(v, next[i])])),
    y: mix([1, y], [rho * alpha, d]),
    alpha,
    error: Math.sqrt(squared + dot(dual, dual)),
  };
}

describe('distributed Douglas-Rachford splitting', () => {
  for (const kappa of [1, 0.3]) {
    it(`is the paper's algorithm on ${kappa} times the objective`, () => {
      const three = quadraticBlocks(3);
      const { q, start } = three;
      const blocks = three.A.map((A, i) => ({
        A,
        prox: (w) => mix([1 / (1 + 0.1 * kappa), mix([1, w], [0.1 * kappa, q[i]])]),
      }));
      let state = {
        x: start.blocks,
        xi: start.blocks.map((x, i) => mix([kappa, minus(x, q[i])])),
        y: mix([kappa, start.multiplier]),
      };
      return expectRule(three, method(0.1, 1.5, kappa), () => {
        state = paperStep(blocks, three.rhs, 0.1, 1.5, state);
        return { blocks: state.x, multiplier: mix([1 / kappa, state.y]) };
      });
    });
  }

  it('is relaxed Douglas-Rachford splitting without a constraint', async () => {
    const centre = [3, -2, 0.7];
    const problem = {
      blocks: [{ fn: { use: 'translate', fn: 'l1', by: centre }, operator: [[0, 0, 0]], set: unitBox }],
      rhs: [0],
    };
    const prox = (w) => mix([1, centre], [1, softThreshold(minus(w, centre), 0.4)]);
    const events = await eventsOf(problem, method(0.4, 1.5), 31);
    // The first step makes ξ a subgradient, and so defines w.
    let w = new Float64Array(3);
    expectClose(events[0].x, prox(w));
    for (const { x } of events.slice(1)) {
      w = mix([1, w], [1.5, minus(clip(mix([2, prox(w)], [-1, w])), prox(w))]);
      expectClose(x, prox(w));
    }
  });

  it('solves basis pursuit in a box, by steps longer than 1/2', async () => {
    const random = seededRandom(1);
    const A = ofNormOne(gaussianMatrix(random, 40, 100));
    const truth = sparseSignal(random, 100, 6, () => 0.2 + 0.8 * random.uniform());
    const rhs = times(A, truth);
    let state = {
      x: [new Float64Array(100)],
      xi: [new Float64Array(100)],
      y: new Float64Array(40),
      alpha: 1,
      error: 1,
    };
    for (const { x } of await eventsOf(
      { blocks: [{ fn: 'l1', operator: A, set: unitBox }], rhs },
      method(0.9, 1),
      1500,
    )) {
      state = paperStep([{ A, prox: (w) => softThreshold(w, 0.9), project: clip }], rhs, 0.9, 1, state);
      expectClose(x, state.x[0], 1e-11);
      expect(state.alpha).to.be.above(0.5);
      if (state.error <= 1e-9) break;
    }
    expect(state.error).to.be.at.most(1e-9);
    expect(distance(state.x[0], truth)).to.be.below(1e-7);
  });

  it('finds a stationary point of a weakly convex problem, and knows the bound on its step', () => {
    const M = ofNormOne(gaussianMatrix(seededRandom(1), 60, 40));
    const v = times(M, [1, -2, 1.5, 3, ...Array(36).fill(0)]);
    const blocks = [
      { fn: { use: 'smoothed-half', weight: 0.02, epsilon: 0.1 }, operator: M },
      { fn: { use: 'squared-l2', centre: v }, operator: NEGATED },
    ];
    const problem = { blocks, rhs: new Float64Array(60) };
    const {
      blocks: [x, y],
      warnings,
    } = runFor(problem, method(0.6, 1.5), 500);
    const slope = x.map((value) => (0.01 * value) / Math.max(Math.abs(value), 0.1) ** 1.5);
    expect(norm(mix([1, slope], [1, transposeTimes(M, minus(times(M, x), v))]))).to.be.below(1e-8);
    expect(distance(times(M, x), y)).to.be.below(1e-10);
    expect(warnings).to.deep.equal([]);
    expect(warningsOf(problem, method(0.66, 1.5))).to.deep.equal(['outside-proven-range']);
  });
});
