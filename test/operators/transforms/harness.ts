import { expect } from 'chai';
import { spaceOf } from '../../../core/space.js';
import { noise } from '../../kernels/transforms/references.js';
import { withContext } from '../../support/context.js';

export const BACKENDS = ['simd', 'plain'];

const dot = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);

/** Builds an operator, checks its adjoint, and lends it with products that start from an output of NaN. */
export function withOperator(spec, { shape, ...kind }, backend, work) {
  return withContext(
    (context) => {
      const operator = context.operator(spec, spaceOf(shape, kind));
      const product = (call, size) => (values) => {
        const input = context.allocate(values.length);
        input.set(values);
        const out = context.allocate(size).fill(NaN);
        call(out, input);
        expect(
          input.every((value, i) => value === values[i]),
          'the input is unchanged',
        ).to.equal(true);
        return out.slice();
      };
      const apply = product(operator.apply, operator.range.size);
      const adjoint = product(operator.adjoint, operator.domain.size);
      const x = noise(operator.domain.size, 5);
      const y = noise(operator.range.size, 6);
      const image = apply(x);
      const what = JSON.stringify({ ...spec, kernel: spec.kernel?.shape, shape, ...kind });
      const rounding = 1e-14 * Math.sqrt(dot(image, image) * dot(y, y));
      expect(dot(x, adjoint(y)), `adjoint of ${what}`).to.be.closeTo(dot(image, y), rounding);
      return work({
        ...operator,
        apply,
        adjoint,
        x,
        y,
        image,
        what,
        notes: context.description.uses[0].notes,
      });
    },
    { backend },
  );
}

export const building = (spec, space) => () => withOperator(spec, space, 'simd', () => undefined);
