import { expect } from 'chai';
import { Matrix } from 'ml-matrix';
import {
  add,
  adjoint,
  blockDiagonal,
  compose,
  hstack,
  scaled,
  vstack,
} from '../../../operators/algebra/index.js';
import examples from '../../examples/algebra.js';
import {
  above,
  beside,
  checked,
  expectClose,
  expectRefusal,
  itChecksExamples,
  kron,
  randomMatrix,
} from '../structured/dense-checks.js';

const diagonalOf = (A, B) =>
  above(beside(A, Matrix.zeros(A.rows, B.columns)), beside(Matrix.zeros(B.rows, A.columns), B));

describe('operator algebra', () => {
  itChecksExamples(examples);

  it('matches the algebra of dense matrices, on real and complex values', () => {
    for (const [m, n, p] of [
      [1, 1, 1],
      [4, 7, 2],
      [5, 2, 9],
    ]) {
      const [A, B, C] = [randomMatrix(m, n, 1), randomMatrix(m, n, 2), randomMatrix(n, p, 3)];
      const D = randomMatrix(m, p, 4);
      const cases = [
        [scaled({ operator: A, factor: -3 }), A.clone().mul(-3)],
        [adjoint({ operator: A }), A.transpose()],
        [add({ operators: [A, B, A] }), A.clone().mul(2).add(B)],
        [compose({ operators: [A] }), A],
        [compose({ operators: [adjoint({ operator: B }), A, C] }), B.transpose().mmul(A).mmul(C)],
        [vstack({ operators: [A, adjoint({ operator: C })] }), above(A, C.transpose())],
        [vstack({ operators: ['identity', A] }), above(Matrix.eye(n), A)],
        [hstack({ operators: [A, D, B] }), beside(A, D, B)],
        [hstack({ operators: ['identity', A] }), beside(Matrix.eye(m), A)],
        [blockDiagonal({ operators: [A, C] }), diagonalOf(A, C)],
      ];
      for (const [spec, expected] of cases) {
        expectClose(checked(spec).A, expected, spec.use);
        expectClose(
          checked(spec, [expected.columns], { complex: true }).A,
          kron(expected, Matrix.eye(2)),
          spec.use,
        );
      }
    }
  });

  it('takes operators that are already created, also the same one twice', () => {
    const A = randomMatrix(3, 3);
    const twice = (context) => {
      const square = context.operator(compose({ operators: [A, A] }));
      return hstack({ operators: [compose({ operators: [square, square] }), adjoint({ operator: square })] });
    };
    expectClose(checked(twice).A, beside(A.mpow(4), A.mpow(2).transpose()));
  });

  it('passes each range on as the next domain', () => {
    const { range } = checked(
      compose({ operators: ['gradient', { use: 'downsample', factor: 2 }], shape: [4, 5] }),
    );
    expect(range.shape).to.deep.equal([2, 2, 3]);
  });

  it('stacks images along a new axis, and real with complex parts into a real vector', () => {
    const images = checked(vstack({ operators: ['identity', 'dct'] }), [2, 3], { complex: true });
    expect(images.range).to.deep.include({ shape: [2, 2, 3], complex: true });
    const mixed = checked(vstack({ operators: ['identity', 'fft'] }), [3]);
    expect(mixed.range).to.deep.include({ shape: [9], complex: false });
    expectClose(mixed.A, above(Matrix.eye(3), checked('fft', [3]).A));
  });

  it('gives blocks the images of a stack, or the shapes that it is told', () => {
    const [dct, gradient] = ['dct', 'gradient'].map((name) => checked(name, [2, 3]).A);
    const operators = ['dct', 'gradient'];
    expectClose(checked(blockDiagonal({ operators }), [2, 2, 3]).A, diagonalOf(dct, gradient));
    expectClose(
      checked(
        blockDiagonal({
          operators,
          shapes: [
            [2, 3],
            [2, 3],
          ],
        }),
      ).A,
      diagonalOf(dct, gradient),
    );
  });

  it('finds the domain of the operator inside an adjoint', () => {
    expectClose(checked(adjoint({ operator: 'dct' }), [2, 3]).A, checked('dct', [2, 3]).A.transpose());
    expect(checked(adjoint({ operator: 'difference', shape: [4] })).adjointOf.range.shape).to.deep.equal([3]);
    expect(checked(adjoint({ operator: 'fft', complex: false }), [3], { complex: true }).range.size).to.equal(
      3,
    );
    const weights = { use: 'diagonal', values: [1, 2] };
    expectClose(
      checked(adjoint({ operator: weights }), [2, 2], { channels: true }).A,
      Matrix.diag([1, 1, 2, 2]),
    );
  });

  it('names the plugin and both shapes when they do not fit', () => {
    const [A, B] = [randomMatrix(2, 3), randomMatrix(4, 5)];
    expectRefusal(
      compose({ operators: [A, B] }),
      undefined,
      /compose: in operators\[0\].* 3 values, but its input has 4/,
    );
    expectRefusal(
      vstack({ operators: [A, B] }),
      undefined,
      /vstack: in operators\[1\].* 5 values, but its input has 3/,
    );
    expectRefusal(
      add({ operators: [A, 'identity'] }),
      undefined,
      /add: operators\[0\] gives 2 .*\[1\] gives 3/,
    );
    expectRefusal(hstack({ operators: [A, B] }), undefined, /hstack: operators\[0\] gives 2 .*\[1\] gives 4/);
    expectRefusal(
      blockDiagonal({ operators: [A, B] }),
      [9],
      /block-diagonal: .*\(3\) \+ \(5\) values, but the input has 9/,
    );
    expectRefusal(hstack({ operators: ['dct', 'identity'] }), [7], /hstack: an input of 7 .* Give shapes/);
    expectRefusal(
      hstack({ operators: [A, B], shapes: [[3]] }),
      undefined,
      /shapes has 1 entries, but operators has 2/,
    );
    expectRefusal(
      adjoint({ operator: 'difference' }),
      [4],
      /adjoint: the operator maps 4 values to 3.* has 4/,
    );
    expectRefusal(compose({ operators: [] }), [4], /compose: operators/);
    expectRefusal(compose({ operators: [A, 'dct'] }), undefined, /dct needs the size/);
  });
});
