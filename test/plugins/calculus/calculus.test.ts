import { expect } from 'chai';
import { spaceOf } from '../../../core/space.js';
import { precompose, scale } from '../../../plugins/calculus/index.js';
import examples from '../../examples/calculus.js';
import { withContext } from '../../support/context.js';
import { meetDefinitions } from '../losses/definitions.js';
import { expectClose, expectRefusal, proxAt, valueAt, withTerm, written } from '../losses/probes.js';

const fit = { use: 'least-squares', b: [1, 2], weight: 2 };
const A = [
  [1, 2],
  [3, 4],
];
const rules = (fn) => [
  { use: 'scale', fn, factor: 2 },
  { use: 'translate', fn, by: [1, 2] },
  { use: 'add-linear', fn, slope: [1, 2] },
  { use: 'add-quadratic', fn },
  { use: 'precompose', fn, operator: 'dct' },
  { use: 'conjugate', fn },
  { use: 'separable-sum', terms: [fn, fn], sizes: [1, 1] },
  { use: 'intersection', sets: [fn, 'l2-ball'] },
];

describe('calculus rules', () => {
  meetDefinitions(examples);

  it('have the values and proxes of their formulas', () => {
    for (const [spec, x, value, prox] of [
      [{ use: 'scale', fn: 'l1', factor: 2 }, [3, -1], 8, [1, 0]],
      [{ use: 'translate', fn: 'l1', by: [1, 2] }, [3, 2], 2, [2, 2]],
      [{ use: 'add-linear', fn: 'nonnegative', slope: [1, 1] }, [3, 0.5], 3.5, [2, 0]],
      [{ use: 'add-quadratic', fn: 'l1' }, [5, 1], 19, [2, 0]],
      [{ use: 'conjugate', fn: 'l1' }, [3, -0.5], Infinity, [1, -0.5]],
      [{ use: 'precompose', fn: 'l1', operator: { use: 'select', indices: [1] } }, [3, -2], 2, [3, -1]],
      [{ use: 'separable-sum', terms: ['l1', 'squared-l2'], sizes: [1, 1] }, [3, 4], 11, [2, 2]],
      [{ use: 'moreau-envelope', fn: 'l1', smoothing: 1 }, [3, 0.5], 2.625, [2, 0.25]],
      [{ use: 'distance', set: 'l2-ball' }, [3, 4], 4, [2.4, 3.2]],
      [{ use: 'distance', set: 'l2-ball', squared: true }, [3, 4], 8, [1.8, 2.4]],
      [{ use: 'intersection', sets: ['l2-ball', 'nonnegative'] }, [3, -4], Infinity, [1, 0]],
    ]) {
      expectClose(proxAt(spec, x), prox, 1e-9, spec.use);
      expect(valueAt(spec, x), spec.use).to.equal(value);
    }
    expect(valueAt({ use: 'sum', terms: [fit, 'squared-l2'] }, [3, 4])).to.equal(20.5);
  });

  it('carry curvature bounds', () => {
    for (const [spec, least, most] of [
      [{ use: 'scale', fn: fit, factor: 3 }, 6, 6],
      [{ use: 'add-quadratic', fn: fit, weight: 3 }, 5, 5],
      [{ use: 'conjugate', fn: fit }, 0.5, 0.5],
      [{ use: 'moreau-envelope', fn: fit, smoothing: 0.5 }, 1, 2],
      [{ use: 'precompose', fn: fit, operator: { use: 'identity', scale: 3 } }, 18, 18],
      [{ use: 'sum', terms: [fit, { use: 'logistic', b: [0, 1] }] }, 2, 2.25],
      [{ use: 'separable-sum', terms: [fit, 'squared-l2'], sizes: [2, 1] }, 1, 2],
    ])
      withTerm(spec, 0, (term) =>
        expect([term.properties.strongConvexity, term.lipschitz()], spec.use).to.deep.equal([least, most]),
      );
  });

  it('make a weakly convex function convex with enough of a quadratic', () => {
    const { weakConvexity } = withTerm('mcp', 2).properties;
    const added = (weight) => withTerm({ use: 'add-quadratic', fn: 'mcp', weight }, 2).properties;
    expect(added(weakConvexity / 2)).to.include({ convex: false, weakConvexity: weakConvexity / 2 });
    expect(added(2 * weakConvexity)).to.include({ convex: true, strongConvexity: weakConvexity });
  });

  it('give a smooth function with no prox its gradient', () =>
    withContext((context) => {
      const fn = { use: 'logistic', b: [0, 1] };
      const direct = context.term({ ...fn, A, weight: 2 });
      const composed = precompose.definition.create({ fn, operator: A }, context);
      const doubled = scale.definition.create({ fn: composed, factor: 2 }, context);
      expectClose(written(doubled.gradient, [1, -1]), written(direct.gradient, [1, -1]));
      expect(doubled.prox).to.equal(undefined);
    }));

  it('keep the projection of a moved set inside it', () => {
    const spec = { use: 'translate', fn: { use: 'l2-ball', radius: 1e-6 }, by: [1e6, 3e6] };
    for (let k = 1; k < 9; k++) expect(valueAt(spec, proxAt(spec, [k, 7]))).to.equal(0);
    expect(valueAt(spec, [1e6, 3e6 + 1])).to.equal(Infinity);
  });

  it('wait for an asynchronous prox, and declare it', async () => {
    const clip = (out, x) => x.forEach((value, i) => (out[i] = Math.max(value, 0)));
    const properties = { convex: true, set: true };
    const slow = {
      properties: { ...properties, asynchronous: true },
      prox: (out, x) => Promise.resolve().then(() => clip(out, x)),
    };
    const expected = rules({ properties, prox: clip }).map((spec) => proxAt(spec, [3, -4], 2));
    await withContext(async (context) => {
      for (const [i, spec] of rules(slow).entries()) {
        const term = context.term(spec, spaceOf([2]));
        const x = Float64Array.of(3, -4);
        await term.prox(x, x, 2);
        expect(term.properties.asynchronous, spec.use).to.equal(true);
        expectClose(x, expected[i], 1e-14, spec.use);
      }
    });
  });

  it('carry the accuracy of an iterative prox', () => {
    const rough = {
      properties: { convex: true, set: true, accuracy: 'iterative', tolerance: 1e-3 },
      prox: (out, x) => out.set(x),
      value: () => 0,
      conjugate: { value: () => 0 },
    };
    for (const spec of rules(rough))
      expect(withTerm(spec, 2).properties, spec.use).to.include({ accuracy: 'iterative', tolerance: 1e-3 });
  });

  it('project on an intersection as its closed form does', () => {
    const sets = ['nonnegative', { use: 'affine-set', A: [[1, 1, 1, 1]], b: [1] }];
    const x = [3, -2, 2.6, 0.1];
    expectClose(proxAt({ use: 'intersection', sets }, x), proxAt('simplex', x), 1e-9);
  });

  it('do not take sets that miss each other to meet', () => {
    const spec = { use: 'intersection', sets: ['l2-ball', { use: 'box', lower: 2 }], maxSweeps: 50 };
    expect(valueAt(spec, proxAt(spec, [0, 0]))).to.equal(Infinity);
  });

  it('refuse what they cannot do, and say why', () => {
    const denoiser = { use: 'denoiser', denoise: async (x) => x };
    for (const [spec, message] of [
      [{ use: 'scale', fn: 'l1', factor: 0 }, /scale: factor is 0/],
      [{ use: 'translate', fn: 'l1', by: [1] }, /by has 1 values, but the variable has 2/],
      [{ use: 'conjugate', fn: 'l0' }, /l0 must be convex/],
      [
        { use: 'moreau-envelope', fn: { use: 'logistic', A, b: [0, 1] }, smoothing: 1 },
        /logistic has no prox/,
      ],
      [{ use: 'distance', set: 'l1' }, /l1 must be a set/],
      [{ use: 'intersection', sets: ['box', denoiser] }, /denoiser must be a set/],
      [{ use: 'sum', terms: [fit, 'l1'] }, /terms\[1\], l1, is not smooth/],
      [{ use: 'precompose', fn: 'l1', operator: A }, /l1 has no prox through dense.*composite/],
      [{ use: 'separable-sum', terms: ['l1'], sizes: [1, 1] }, /1 terms but 2 sizes/],
      [{ use: 'separable-sum', terms: ['l1'], sizes: [3] }, /add up to 3, but the variable has 2/],
    ])
      expectRefusal(spec, 2, message);
  });
});

describe('denoiser', () => {
  it('passes the step and the shape, and shields the input', () => {
    const denoise = (x, { step, shape }) => x.fill(step + shape[1]);
    withTerm({ use: 'denoiser', denoise }, [1, 2], (term) => {
      const [out, x] = [new Float64Array(2), Float64Array.of(1, 2)];
      term.prox(out, x, 5);
      expect([...out, ...x]).to.deep.equal([7, 7, 1, 2]);
      expect(term.value).to.equal(undefined);
    });
  });

  it('waits for an async function', () =>
    withTerm({ use: 'denoiser', denoise: async (x) => x.reverse() }, 2, async (term) => {
      const x = Float64Array.of(1, 2);
      await term.prox(x, x, 1);
      expect([...x]).to.deep.equal([2, 1]);
    }));

  it('refuses a result of the wrong form, and an undeclared promise', () => {
    const run = (denoise) => () => proxAt({ use: 'denoiser', denoise }, [1, 2]);
    expect(run(() => [1])).to.throw(/2 numbers, but returned 1/);
    expect(run(() => undefined)).to.throw(/returned undefined/);
    expect(run((x) => Promise.resolve(x))).to.throw(/asynchronous: true/);
  });
});
