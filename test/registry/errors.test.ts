import { expect } from 'chai';
import { fista } from '../../algorithms/index.js';
import { InputError, lasso, listPlugins, minimize, PluginError, spaceOf } from '../../index.js';
import { expectFailure, regression } from '../core/support.js';
import { withContext } from '../support/context.js';
import { examples, titleOf } from './support.js';

const data = regression(4, 3);
const fit = { use: 'least-squares', A: data.A, b: data.b };
const withEntry = (value) => data.A.with(1, data.A[1].with(2, value));

describe('before any iteration', () => {
  const huge = { format: 'coo', shape: [4, 2 ** 40], row: [0], col: [0], data: [1] };
  // prettier-ignore
  const cases = [
    ['a b of the wrong length', lasso({ ...data, b: [1, 2] }), InputError, /2 values.*4/],
    ['ragged rows', lasso({ ...data, A: data.A.with(2, [1]) }), InputError, /row 2.*1.*3/],
    ['weights of the wrong length', lasso({ ...data, penaltyWeights: [1, 2] }), InputError, /penaltyWeights.*2.*3/],
    ['terms of different sizes', minimize({ smooth: fit, regularizer: { use: 'point', at: [1, 2] } }), InputError, /2.*3/],
    ['an operator that does not fit', minimize({ smooth: fit, composite: [{ fn: 'l1', operator: [[1, 2]] }] }), InputError, /composite\[0\].*2.*3/],
    ['blocks that do not fit', minimize({ blocks: [{ fn: 'l1', operator: data.A }], rhs: [1, 2] }), InputError, /blocks\[0\].*4.*2/],
    ['NaN in A', lasso({ ...data, A: withEntry(NaN) }), InputError, /NaN at row 1, column 2/],
    ['Infinity in A', lasso({ ...data, A: withEntry(Infinity) }), InputError, /Infinity at row 1, column 2/],
    ['Infinity in b', lasso({ ...data, b: data.b.with(3, -Infinity) }), InputError, /b\[3\].*Infinity/],
    ['a λ that is NaN', lasso({ ...data, lambda: NaN }), InputError, /lambda is NaN/],
    ['a negative λ', lasso({ ...data, lambda: -1 }), InputError, /lambda is -1/],
    ['a misspelt field', lasso({ ...data, intercpt: true }), InputError, /intercpt.*intercept/],
    ["a misspelt option of an algorithm's", lasso(data, { algorithm: { use: 'fista', restat: true } }), InputError, /fista.*restat.*restart/],
    ['a misspelt part of a problem', minimize({ smooth: fit, regulariser: 'l1' }), InputError, /regulariser.*regularizer/],
    ['an unknown function', minimize({ smooth: fit, regularizer: 'l11' }), PluginError, /Unknown prox 'l11'.*Did you mean/],
    ['a prox that returns its result', minimize({ smooth: fit, regularizer: { prox: (_, x) => x.map(Math.abs) } }, { emit: 'last' }), PluginError, /into out/],
    ['a conjugate that is a bare function', minimize({ smooth: fit, regularizer: { prox: (out) => out.fill(0), conjugate: () => 0 } }), PluginError, /conjugate.*value/],
    ['a stage that is a bare function', lasso(data, { algorithm: fista.derive('bare', { after: { descent: () => {} } }) }), PluginError, /'bare'.*stage\(\)/],
    ['a variable too big for memory', minimize({ regularizer: 'l1', shape: [2 ** 20, 2 ** 20] }), InputError, /too big/],
    ['a matrix too big for memory', lasso({ ...data, A: huge }), InputError, /too big|too large|at most/],
  ];
  for (const [what, pipeline, Type, message] of cases) {
    it(`${what} gets a typed error that names the cause`, () =>
      expectFailure(
        pipeline.forEach(() => expect.fail('an event came first')),
        Type,
        message,
      ));
  }
});

describe('every plugin', () => {
  it('has a summary and a schema', () => {
    const lacking = listPlugins().filter(({ summary, options }) => !summary || !options);
    expect(lacking.map(({ kind, name }) => `${kind} ${name}`)).to.deep.equal([]);
  });

  it('refuses an unknown option', () => {
    const lenient = listPlugins().filter(
      ({ options }) =>
        !options['~standard']
          .validate({ nonsense: 1 })
          .issues?.some(({ keys }) => keys?.includes('nonsense')),
    );
    // That one is an object of the user's, which may have fields of its own.
    expect(lenient.map(({ name }) => name)).to.deep.equal(['matrix-free']);
  });

  const created = examples.filter(({ kind }) => ['prox', 'smooth', 'operator'].includes(kind));
  const create =
    ({ kind, shape, ...flags }, spec) =>
    () =>
      withContext((context) =>
        context[kind === 'operator' ? 'operator' : 'term'](spec, spaceOf(shape, flags)),
      );
  /** The value with its first number replaced, if it is a number or a list of them. */
  const spoiled = (value) => {
    if (typeof value === 'number') return NaN;
    const first = Array.isArray(value) ? spoiled(value[0]) : undefined;
    return first === undefined ? undefined : value.with(0, first);
  };

  it('refuses NaN in each of its options', () => {
    for (const { spec, ...example } of created) {
      for (const [key, value] of Object.entries(spec).filter(([, value]) => spoiled(value) !== undefined))
        expect(
          create(example, { ...spec, [key]: spoiled(value) }),
          `${key} of ${titleOf({ spec })}`,
        ).to.throw(InputError);
    }
  });

  it('refuses a negative weight, and names itself and the value', () => {
    for (const { spec, ...example } of created.filter(({ spec }) => 'weight' in spec))
      expect(create(example, { ...spec, weight: -2 })).to.throw(InputError, `${spec.use}: weight is -2`);
  });
});
