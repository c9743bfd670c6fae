import { expect } from 'chai';
import { InputError } from '../../../core/errors.js';
import { spaceOf } from '../../../core/space.js';
import { dct, fft, hadamard } from '../../../operators/transforms/index.js';
import { directTransform, expectClose, realPart, toComplex } from '../../kernels/transforms/references.js';
import { withContext } from '../../support/context.js';
import { BACKENDS, building, withOperator } from './harness.js';

const SHAPES = [[1], [2], [3], [12], [97], [1, 7], [5, 6]];
const CASES = [
  ['fourier', fft(), SHAPES],
  ['fourier', fft({ inverse: true }), SHAPES],
  ['cosine', dct(), SHAPES],
  ['cosine', dct({ inverse: true }), SHAPES],
  ['hadamard', hadamard(), [[1], [2], [32], [1, 8], [4, 2]]],
];

describe('fft, dct and hadamard', () => {
  for (const backend of BACKENDS) {
    for (const [basis, spec, shapes] of CASES) {
      it(`${JSON.stringify(spec)} matches its defining sum and is an isometry (${backend})`, () => {
        const spaces = shapes.flatMap((shape) => [
          { shape },
          { shape, complex: true },
          { shape: [...shape, 3], channels: true },
        ]);
        for (const space of spaces) {
          withOperator(spec, space, backend, ({ x, y, image, apply, adjoint, range, properties, what }) => {
            const expected = directTransform(basis, space.complex ? x : toComplex(x), space, spec.inverse);
            expectClose(image, range.complex ? expected : realPart(expected), what);
            expectClose(adjoint(image), x, what);
            if (properties.orthogonalRows) expectClose(apply(adjoint(y)), y, what);
          });
        }
      });
    }
  }

  it('take their domain from a shape, keeping the number type of the variable', () => {
    withContext((context) => {
      expect(context.operator(dct({ shape: [2, 3] }), spaceOf([6], { complex: true })).domain).to.eql(
        spaceOf([2, 3], { complex: true }),
      );
      expect(context.operator(fft({ shape: [4, 3], channels: true }), null).range).to.eql(
        spaceOf([4, 3], { complex: true, channels: true }),
      );
    });
  });

  it('refuse shapes that they cannot transform', () => {
    expect(building(hadamard(), { shape: [12] })).to.throw(InputError, /hadamard: .*has 12; pad it to 16/);
    expect(building(dct(), { shape: [3], channels: true })).to.throw(InputError, /dct: .*besides colour/);
    expect(building(fft({ shape: [5] }), { shape: [6] })).to.throw(InputError, /5.*6/);
  });
});
