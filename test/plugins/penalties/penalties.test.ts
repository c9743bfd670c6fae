import { expect } from 'chai';
import examples from '../../examples/penalties.js';
import { withContext } from '../../support/context.js';
import { describeExamples } from './abilities.js';
import { expectClose, expectRefusal, normals, proxOf, times, withTerm } from './harness.js';

describe('the convex penalties', () => {
  describeExamples(examples);

  it('give the values in their documentation', () => {
    expectClose(proxOf({ use: 'huber' }, [0.5, 2, 5], 2), [1 / 6, 2 / 3, 3]);
    expectClose(proxOf({ use: 'l1' }, [3, 4], 1, { shape: [1], complex: true }), [2.4, 3.2]);
    expectClose(proxOf({ use: 'elastic-net' }, [3, -0.5]), [1, 0]);
    expectClose(proxOf({ use: 'squared-l2', centre: [1, 1] }, [3, -1]), [2, 0]);
    expectClose(proxOf({ use: 'linear', c: [1, -2] }, [3, 3]), [2, 5]);
    expectClose(proxOf({ use: 'l2', weight: 2.5 }, [3, 4]), [1.5, 2]);
    expectClose(proxOf({ use: 'linf', weight: 3 }, [4, -3, 1]), [2, -2, 1]);
    expectClose(proxOf({ use: 'group', weight: 2.5, groupSizes: [2, 1] }, [3, 4, 1]), [1.5, 2, 0]);
    expectClose(proxOf({ use: 'sparse-group', weight: 2, groupSizes: [3] }, [4, 5, 1]), [2.4, 3.2, 0]);
    expectClose(proxOf({ use: 'slope', weights: [3, 1, 1] }, [5, -6, 0.5]), [3.5, -3.5, 0]);
  });

  it('give the scaled answer in tiny and huge units', () => {
    const norms = examples.filter(({ spec }) => !['huber', 'squared-l2', 'elastic-net'].includes(spec.use));
    for (const example of norms) {
      const inUnits = (unit) =>
        withTerm(example, ({ prox, size }) => times(1 / unit, prox(normals(3)(size, 2 * unit), unit)));
      for (const unit of [2 ** -300, 2 ** 300]) expectClose(inUnits(unit), inUnits(1));
    }
  });

  it('reduce slope to ℓ1 and ℓ∞, also with tied magnitudes', () => {
    const x = normals(4)(200, 3).map(Math.round);
    expectClose(proxOf({ use: 'slope', weights: x.map(() => 1.5) }, x), proxOf({ use: 'l1' }, x, 1.5));
    expectClose(
      proxOf({ use: 'slope', weights: x.map((_, i) => (i ? 0 : 40)) }, x),
      proxOf({ use: 'linf' }, x, 40),
    );
  });

  it('forgive rounding, and no more, in the dual of an unpenalised entry', () => {
    const groups = { groupSizes: [1, 1], groupWeights: [0, 1] };
    for (const spec of [
      { use: 'l1', weights: [0, 1] },
      { use: 'group', ...groups },
      { use: 'sparse-group', l1Ratio: 0, ...groups },
    ]) {
      withTerm({ spec, shape: [2] }, ({ term: { conjugate }, load }) => {
        expect(conjugate.value(load([1e-15, 1 + 1e-14]))).to.equal(0);
        expect(conjugate.scale(load([1e-15, 4]))).to.equal(0.25);
        expect(conjugate.value(load([1e-9, 1]))).to.equal(Infinity);
        expect(conjugate.value(load([0, Infinity]))).to.equal(Infinity);
        expect(conjugate.scale(load([1e-9, 4]))).to.equal(0);
      });
    }
  });

  it('work on a variable of unknown size, or fix its size from their data', () => {
    withContext((context) => {
      for (const use of ['zero', 'l1', 'l2', 'squared-l2', 'elastic-net', 'huber']) {
        const x = Float64Array.of(3, -0.5, 2);
        context.term(use, null).prox(x, x, 1);
        expectClose(x, proxOf(use, [3, -0.5, 2]));
      }
      const data = [2, 1, 1];
      for (const spec of [
        { use: 'l1', weights: data },
        { use: 'slope', weights: data },
        { use: 'linear', c: data },
        { use: 'group', groupSizes: [1, 2] },
      ])
        expect(context.term(spec, null).space.size).to.equal(3);
    });
  });

  it('declare what depends on their options', () => {
    const termOf = (spec, space = {}) => withTerm({ spec, shape: [2, 2], ...space }, ({ term }) => term);
    expect(termOf({ use: 'elastic-net', l2: 2, l2Weights: [3, 1, 0.25, 1] }).properties).to.include({
      strongConvexity: 0.5,
      symmetric: false,
    });
    expect(termOf({ use: 'elastic-net', l2Weights: [3, 1, 0, 1] }).properties).not.to.have.property(
      'strongConvexity',
    );
    expect(termOf('l1').properties.symmetric).to.equal(true);
    expect(termOf({ use: 'group', groupSizes: [1, 3] }).properties).not.to.have.property('symmetric');
    for (const use of ['zero', 'l1', 'squared-l2', 'elastic-net']) {
      expect(termOf(use).elasticNet.thresholds).to.have.length(4);
      expect(termOf(use, { complex: true }).elasticNet).to.equal(undefined);
    }
    expect(termOf({ use: 'l21', weight: 3 }).pointwiseNorm).to.deep.equal({ weight: 3 });
    expect(termOf({ use: 'l21', axis: 1 }).pointwiseNorm).to.equal(undefined);
    expect(termOf('l21', { complex: true }).pointwiseNorm).to.equal(undefined);
  });

  it('refuse parameters outside their domain', () => {
    for (const { spec, ...space } of examples) expectRefusal({ ...spec, weight: -1 }, /weight/, space);
    expectRefusal({ use: 'l1', weights: [1, -2, 1] }, 'l1: weights[1] is -2');
    expectRefusal({ use: 'l1', weights: [1, 2] }, 'weights has 2 values, but there are 3 entries');
    expectRefusal({ use: 'l1', weights: { data: [1, 0], shape: [1], complex: true } }, 'must be real');
    expectRefusal({ use: 'l1', nonnegative: true }, 'no meaning for complex', { complex: true });
    expectRefusal({ use: 'elastic-net', l2: -1 }, /l2/);
    expectRefusal({ use: 'squared-l2', centre: [1, 2] }, 'centre has 2 values, but the variable has 3');
    expectRefusal({ use: 'linear', c: [1, NaN, 2] }, /NaN/);
    expectRefusal({ use: 'huber', knee: 0 }, /knee/);
    expectRefusal({ use: 'l21', axis: 1 }, 'axis is 1, but it must be below 1');
    expectRefusal({ use: 'l21', axis: 1, channels: true }, 'last axis is colour', { shape: [2, 3] });
    expectRefusal({ use: 'group', groupSizes: [2, 2] }, 'add up to 4, but there are 3');
    expectRefusal({ use: 'group', groupSizes: [1.5, 1.5] }, 'groupSizes[0] is 1.5');
    expectRefusal({ use: 'group', groupSizes: [1, 2], groupWeights: [1] }, 'there are 2 groups');
    expectRefusal({ use: 'sparse-group', groupSizes: [3], l1Ratio: 2 }, /l1Ratio/);
    expectRefusal({ use: 'slope', weights: [2, 1, 3] }, 'weights[2] is 3, above the 1');
    expectRefusal('tv-1d', /2 × 3.*'tv'/, { shape: [2, 3] });
    expectRefusal('tv-1d', /complex/, { complex: true });
    expectRefusal({ use: 'tv', channels: true }, 'no colour axis', { shape: [2, 3] });
    expectRefusal({ use: 'tv', channels: true, isotropic: false }, 'isotropic is false');
    withTerm({ spec: 'l1', shape: [3] }, ({ term }) =>
      expect(() => term.slice(2, 4)).to.throw(/2 to 4.*0 to 3/),
    );
  });
});
