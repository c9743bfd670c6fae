import { expect } from 'chai';
import { spaceOf } from '../../../core/space.js';
import examples from '../../examples/couplings.js';
import { withContext } from '../../support/context.js';
import { distance, dot, expectClose, plus, sampler, written } from '../losses/probes.js';

const withCoupling = ({ spec, blocks }, work = (coupling) => coupling) =>
  withContext((context) =>
    work(
      context.plugin(
        'coupling',
        spec,
        blocks.map((shape) => spaceOf(shape)),
      ),
    ),
  );

describe('couplings', () => {
  for (const example of examples) {
    it(`${example.spec.use} has the gradient, constant and prox of its value in every block`, () =>
      withCoupling(example, ({ value, gradient, lipschitz, prox }) => {
        const sample = sampler(3);
        const blocks = example.blocks.map(([size]) => sample(size));
        blocks.forEach((x, index) => {
          const slopeAt = (u) => written((out) => gradient(out, blocks.with(index, u), index), u);
          const d = sample(x.length);
          const [ahead, behind] = [1, -1].map((sign) => value(blocks.with(index, plus(x, sign, d))));
          expect(dot(slopeAt(x), d)).to.be.closeTo((ahead - behind) / 2, 1e-10);
          expect(distance(slopeAt(x), slopeAt(d))).to.be.at.most(lipschitz(index) * distance(x, d) + 1e-12);
          for (const step of [0.1, 1, 7]) {
            const p = d.slice();
            prox(p, p, step, blocks, index);
            expectClose(plus(p, step, slopeAt(p)), d, 1e-10);
          }
        });
      }));
  }

  it('least-squares has the value of its formula', () =>
    withCoupling(examples[0], ({ value }) => {
      const blocks = [
        [1, 1],
        [9, 9, 9, 9],
        [0, 1, 3],
      ].map((block) => Float64Array.from(block));
      expect(value(blocks)).to.equal(4 + 4 + 9);
    }));

  it('refuse lists and sizes that do not match the blocks', () => {
    for (const [spec, message] of [
      [{ use: 'least-squares', operators: ['identity'] }, /2 blocks but 1 operators/],
      [{ use: 'least-squares', operators: [null, null] }, /every operator is null/],
      [
        { use: 'least-squares', operators: ['identity', 'identity'] },
        /operators\[1\] gives 3 values, but operators\[0\] gives 2/,
      ],
      [{ use: 'least-squares', operators: ['identity', null], b: [1] }, /b has 1 values, but .* has 2/],
      [{ ...examples[1].spec, lipschitz: [1] }, /2 blocks but 1 Lipschitz constants/],
    ])
      expect(() => withCoupling({ spec, blocks: [[2], [3]] })).to.throw(message);
  });
});
