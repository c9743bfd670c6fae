import { expect } from 'chai';
import examples from '../../examples/sets.js';
import { meetDefinitions } from '../losses/definitions.js';
import { expectClose, expectRefusal, proxAt, sampler, valueAt, withTerm, written } from '../losses/probes.js';

describe('sets', () => {
  meetDefinitions(examples);

  it('hold their known projections, and not the points projected', () => {
    for (const [spec, x, nearest] of [
      [{ use: 'point', at: [1, 2] }, [5, 5], [1, 2]],
      [{ use: 'box', lower: 0, upper: [1, Infinity] }, [3, 3], [1, 3]],
      [{ use: 'nonnegative' }, [-1, 2], [0, 2]],
      [{ use: 'l2-ball' }, [3, 4], [0.6, 0.8]],
      [{ use: 'l2-ball', centre: [1, 1, 1], mask: [1, 0, 1] }, [4, 9, 5], [1.6, 9, 1.8]],
      [{ use: 'l1-ball', radius: 3 }, [3, -1, -2], [2, 0, -1]],
      [{ use: 'linf-ball' }, [3, -0.5], [1, -0.5]],
      [{ use: 'l0-ball', radius: 2 }, [2, -2, 3, 2], [2, 0, 3, 0]],
      [{ use: 'l0-ball', radius: 0 }, [2, -2], [0, 0]],
      [{ use: 'simplex' }, [1, 0.5, -1], [0.75, 0.25, 0]],
      [{ use: 'simplex' }, [-5, -5], [0.5, 0.5]],
      [{ use: 'simplex', total: 0 }, [-5, 1], [0, 0]],
      [{ use: 'half-space', normal: [1, 1], offset: 2 }, [3, 1], [2, 0]],
      [{ use: 'second-order-cone' }, [0, 2, 0], [1, 1, 0]],
      [{ use: 'second-order-cone' }, [-3, 2, 0], [0, 0, 0]],
      [{ use: 'affine-set', A: [[1, 1]], b: [2] }, [0, 0], [1, 1]],
      [{ use: 'residual-ball', A: [[2, 0]], b: [6], radius: 2 }, [0, 5], [2, 5]],
    ]) {
      expectClose(proxAt(spec, x), nearest, 1e-14, spec.use);
      expect([valueAt(spec, nearest), valueAt(spec, x)], spec.use).to.deep.equal([0, Infinity]);
    }
  });

  it('hold their projections of very distant points', () => {
    const sample = sampler(2);
    for (const spec of [
      'l1-ball',
      'l2-ball',
      'simplex',
      { use: 'half-space', normal: [3, 3, 3, 3, 3], offset: 1 },
    ]) {
      const x = sample(5).map((entry) => 1e12 + entry);
      expect(valueAt(spec, proxAt(spec, x))).to.equal(0);
    }
  });

  it('judge membership in the units of the data', () => {
    for (const unit of [1e-30, 1e30]) {
      const ball = { use: 'l2-ball', radius: 5 * unit };
      expect(valueAt(ball, [3 * unit, 4 * unit])).to.equal(0);
      expect(valueAt(ball, [3 * unit, 4.0001 * unit])).to.equal(Infinity);
      expect(valueAt('nonnegative', [unit, -1e-6 * unit])).to.equal(Infinity);
    }
  });

  it('clip a complex entry by its modulus', () => {
    withTerm('nonnegative', 1, (_term, context) => {
      const space = { shape: [1], complex: true, channels: false, size: 2 };
      for (const name of ['linf-ball', 'l1-ball'])
        expectClose(written(context.term(name, space).prox, [3, 4], 1), [0.6, 0.8]);
      for (const spec of ['nonnegative', 'simplex', 'second-order-cone', 'box', { use: 'box', lower: [0] }])
        expect(() => context.term(spec, space)).to.throw(/no complex form/);
    });
  });

  it('refuse bad parameters, and say why', () => {
    for (const [spec, message] of [
      [{ use: 'box', lower: 2, upper: 1 }, /box: no number lies between lower 2 and upper 1/],
      [{ use: 'box', lower: [0, Infinity] }, /lower Infinity and upper Infinity at entry 1/],
      [{ use: 'box', lower: [0, 0], upper: [1, 1, 1] }, /upper has 3 values, but the variable has 2/],
      [{ use: 'box', lower: NaN }, /lower is NaN/],
      [{ use: 'l2-ball', radius: -1 }, /radius is -1/],
      [{ use: 'l2-ball', mask: [1] }, /mask has 1 values, but the variable has 2/],
      [{ use: 'l0-ball', radius: 1.5 }, /radius is 1.5/],
      [{ use: 'half-space', normal: [0, 0] }, /normal is 0/],
      [{ use: 'affine-set', A: [[1, 1]], b: [1, 2] }, /b has 2 values, but the output of A has 1/],
    ])
      expectRefusal(spec, 2, message);
  });
});
