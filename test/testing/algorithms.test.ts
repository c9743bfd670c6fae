import { expect } from 'chai';
import { fista, forwardBackward } from '../../algorithms/index.js';
import { defineAlgorithm, defineStepRule, InputError, PluginError, stage } from '../../index.js';
import { checkAlgorithm, checkStepRule } from '../../testing/index.js';
import { expectFailure } from '../core/support.js';
import { caught } from './support.js';

/** The proximal gradient method with one more stage; `make(state)` gives its work. */
const after = (place, make) =>
  forwardBackward.derive('altered', (_, state) => ({ after: { [place]: stage(make(state)) } }));
const stepRule = (create) => defineStepRule({ name: 'altered', create });
const stepping = (make) =>
  forwardBackward({
    step: stepRule((_, context, { smooth }) => ({ propose: make(1 / smooth.lipschitz(), context) })),
  });
const spoil = ({ trial }, change) => {
  trial.x.set(trial.x.map(change));
  trial.moved();
};

describe('checkAlgorithm', () => {
  it('passes a sound algorithm, and lists the families that it accepts', async () => {
    expect(await checkAlgorithm(fista, { families: ['lasso', 'inclusion', 'smooth'] })).to.deep.equal([
      'lasso',
      'smooth',
    ]);
  });

  const refusing = defineAlgorithm({
    name: 'refusing',
    state() {
      throw new PluginError('refusing: needs a miracle.');
    },
    stages: () => ({}),
  });
  const closure = (step) => {
    let calls = 0;
    return () => (calls++ % 3 ? step : step / 2);
  };
  const watched = (state) => {
    const { estimate } = state;
    state.estimate = () => ((state.slots.step *= 0.9), estimate.call(state));
    return () => undefined;
  };
  const falseProducts = (state) => {
    const { operator } = state.smooth.composed;
    const [image, slope] = [operator.range, operator.domain].map(({ size }) => state.context.allocate(size));
    state.estimate = () => ({ x: state.current.x, products: { image, slope } });
    return () => undefined;
  };
  const ignoringStart = (state) => {
    state.current.x.fill(0);
    return () => undefined;
  };

  // prettier-ignore
  const broken = [
    ['one that refuses everything', 'accepts', refusing, /needs a miracle/],
    ['a wrong fixed point', 'optimum', after('descent', () => (state) => spoil(state, (v) => 0.99 * v)), /did not converge/],
    ['a residual that says it has arrived', 'optimum', after('advance', () => ({ residual }) => (residual.size = 0)), /far from the solution/, 'smooth'],
    ['products that are not those of x', 'events', after('advance', falseProducts), /objective|gap/],
    ['an estimate that changes the state', 'events', after('advance', watched), /emitting/],
    ['an absolute threshold', 'units', after('descent', () => (state) => spoil(state, (v) => (Math.abs(v) < 1e-7 ? 0 : v))), /1e-9/],
    ['a division by the norm of a column', 'edges', after('descent', ({ smooth }) => { const { matrix } = smooth.composed.operator; const norms = new Float64Array(matrix.columns); matrix.squaredNorms(norms, Int32Array.from(norms.keys())); return (state) => spoil(state, (v, j) => (v * norms[j]) / norms[j]); }), /a zero column/],
    ['an ignored start', 'start', after('advance', ignoringStart), /at once/],
    ['a drift after convergence', 'stall', after('descent', () => (state) => spoil(state, (v) => (state.iteration > 200 ? 1.01 * v : v))), /tolerance/],
    ['NaN swept under the carpet', 'divergence', after('descent', () => (state) => spoil(state, (v) => v || 0))({ step: 'fixed' }), /DivergenceError/],
    ['state in a closure', 'checkpoint', stepping(closure), /checkpoint after 20 of 40/],
    ['a backend of its own mind', 'backend', stepping((step, { workspace }) => () => (workspace.backend === 'plain' ? step / 2 : step)), /backends disagree/],
  ];
  for (const [what, check, algorithm, message, family = 'lasso'] of broken) {
    it(`catches ${what}`, async () => {
      const options = { families: [family], checks: [check === 'accepts' ? 'optimum' : check] };
      expect(await caught(check, () => checkAlgorithm(algorithm, options))).to.match(message);
    });
  }

  it('refuses the name of a check that does not exist', () =>
    expectFailure(checkAlgorithm(fista, { checks: ['optimal'] }), InputError, /optimal.*optimum/));
});

describe('checkStepRule', () => {
  const search = (revise) =>
    stepRule((_, _context, { smooth }) => ({
      propose: ({ step }) => step || 4 / (smooth.lipschitz() || 1),
      revise,
    }));
  const tooLong = (view) => view.step * view.trialCurvature() > 1;

  it('passes a sound line search', () =>
    checkStepRule(search((view) => (tooLong(view) ? view.step / 2 : undefined))));

  // prettier-ignore
  const broken = [
    ['a step that is too long', 'optimum', { use: 'fixed', factor: 2.5 }, /DivergenceError|did not converge/],
    ['a negative step', 'optimum', stepRule(() => ({ propose: () => -1 })), /step = -1; iteration = 0/],
    ['a revision that is no shorter', 'optimum', search((view) => (tooLong(view) ? view.step : undefined)), /shorter/],
    ['a rule that moves the iterate', 'optimum', search((view) => void view.base.x.fill(1)), /changed the iterates/],
    ['a step that depends on the units', 'units', { use: 'fixed', step: 0.1 }, /the matrix times 1e3/],
    ['a search that gives up', 'recovery', search((view) => (tooLong(view) && view.step * view.trialCurvature() < 50 ? view.step / 2 : undefined)), /1000 times/],
  ];
  for (const [what, check, rule, message] of broken) {
    it(`catches ${what}`, async () => {
      expect(
        await caught(check, () => checkStepRule(rule, { checks: [check], families: ['smooth'] })),
      ).to.match(message);
    });
  }
});
