import { expect } from 'chai';
import { seededRandom } from '../../../core/random.js';
import {
  add,
  adjoint,
  blockDiagonal,
  compose,
  hstack,
  scaled,
  vstack,
} from '../../../operators/algebra/index.js';
import { diagonal, gradient, identity, pad, select } from '../../../operators/structured/index.js';
import { checked, randomValues } from '../structured/dense-checks.js';

// `checked` tests every declared property against the dense matrix; these tests add that none is lost.
const propertiesOf = (...given) => checked(...given).properties;
const product = (...operators) => compose({ operators });
const some = select({ indices: [1, 2, 5] });
const periodic = gradient({ edges: 'periodic' });

describe('properties through the operator algebra', () => {
  it('make samples or weights of a transform diagonal in its basis', () => {
    const transforms = [
      ['fourier', 'fft', [[7], [12], [3, 4]]],
      ['cosine', 'dct', [[7], [3, 4]]],
      ['hadamard', 'hadamard', [[8], [2, 4]]],
      ['hadamard', adjoint({ operator: 'hadamard' }), [[8]]],
    ];
    for (const [basis, transform, shapes] of transforms) {
      for (const shape of shapes) {
        const weights = diagonal({ values: randomValues(shape[0] * (shape[1] ?? 1)) });
        for (const left of [[some], [weights], [some, weights], [diagonal({ values: [1, 2, 3] }), some]])
          for (const complex of [false, true])
            expect(propertiesOf(product(...left, transform), shape, { complex }).normal.basis).to.equal(
              basis,
            );
      }
    }
  });

  it('mirror the frequencies of an inverse FFT, and find no basis for an inverse DCT', () => {
    for (const inverse of [{ use: 'fft', inverse: true }, adjoint({ operator: 'fft' })]) {
      const { normal } = propertiesOf(product(some, inverse), [3, 4, 2], { complex: true, channels: true });
      expect(normal.basis).to.equal('fourier');
    }
    expect(propertiesOf(product(some, adjoint({ operator: 'dct' })), [7])).to.have.all.keys(
      'norm',
      'orthogonalRows',
    );
  });

  it('give Fourier samples of real data orthogonal rows only if no frequency meets its opposite', () => {
    const rows = (indices, flags) =>
      propertiesOf(product(select({ indices }), 'fft'), [8], flags).orthogonalRows;
    expect(rows([1, 2, 5])).to.equal(0.5);
    expect([rows([1, 7]), rows([0, 1]), rows([4])]).to.deep.equal([undefined, undefined, undefined]);
    expect(rows([0, 1, 7], { complex: true })).to.equal(1);
    expect(propertiesOf(product(some, 'dct'), [7]).orthogonalRows).to.equal(1);
  });

  it('keep the normal operator under an isometry or a scale', () => {
    for (const spec of [
      product('dct', periodic),
      product(pad({ after: 1 }), periodic, identity({ scale: 2 })),
      scaled({ operator: periodic, factor: -3 }),
    ])
      expect(propertiesOf(spec, [3, 2]).normal.basis).to.equal('fourier');
    expect(propertiesOf(product('identity', 'gradient'), [3, 2]).gradient).to.equal('edge');
    expect(propertiesOf(scaled({ operator: 'gradient', factor: 2 }), [3, 2])).to.have.all.keys(
      'norm',
      'normal',
    );
  });

  it('keep no basis of a differently shaped domain', () => {
    const reshaped = gradient({ shape: [2, 3] });
    expect(propertiesOf(product(reshaped, 'identity'), [6])).to.have.all.keys('norm');
    expect(propertiesOf(vstack({ operators: [reshaped, 'gradient'] }), [3, 2])).to.deep.equal({});
  });

  it('swap rows and columns in an adjoint, and come back in a second one', () => {
    expect(propertiesOf(adjoint({ operator: some, shape: [7] }))).to.deep.equal({
      norm: 1,
      orthogonalColumns: 1,
    });
    const twice = adjoint({ operator: adjoint({ operator: gradient({ shape: [3] }) }) });
    expect(propertiesOf(twice).gradient).to.equal('edge');
  });

  it('sum the normal operators of one basis in a vstack', () => {
    const stack = (...operators) => propertiesOf(vstack({ operators }), [3, 4]);
    expect(stack(periodic, product(some, 'fft'), 'dct').normal.basis).to.equal('fourier');
    expect(stack(periodic, 'gradient')).to.deep.equal({});
    expect(stack('dct', identity({ scale: 2 }), identity({ scale: 0 })).orthogonalColumns).to.equal(5);
  });

  it('sum orthogonal rows in an hstack, and identities in a sum', () => {
    expect(propertiesOf(hstack({ operators: ['dct', identity({ scale: 2 })] }), [6]).orthogonalRows).to.equal(
      5,
    );
    expect(propertiesOf(hstack({ operators: ['laplacian', 'identity'] }), [6])).to.have.all.keys('norm');
    expect(propertiesOf(add({ operators: ['identity', identity({ scale: 2 })] }), [3]).identity).to.equal(3);
  });

  it('join the diagonals of blocks, real and complex', () => {
    const operators = [
      diagonal({ values: [1, 2] }),
      diagonal({ values: { data: [3, 4, 0, 1], shape: [2], complex: true } }),
    ];
    const { normal, norm } = propertiesOf(blockDiagonal({ operators }));
    expect([...normal.eigenvalues(), norm]).to.deep.equal([1, 4, 25, 25, 1, 1, 5]);
    expect(propertiesOf(blockDiagonal({ operators: ['dct', 'identity'] }), [6])).to.include({
      orthogonalColumns: 1,
      orthogonalRows: 1,
    });
  });

  it('are true of random expressions', () => {
    const random = seededRandom(3);
    const pick = (choices) => choices[random.integer(choices.length)];
    const leaves = [
      ...['identity', 'fft', 'dct', 'gradient', 'laplacian', periodic, pad({ after: 1, edges: 'reflect' })],
      ...[
        identity({ scale: -2 }),
        identity({ scale: 0 }),
        { use: 'fft', inverse: true },
        { use: 'downsample', factor: 2 },
      ],
      ...[select({ indices: [0] }), select({ indices: [0, 0] }), adjoint({ operator: 'dct' })],
    ];
    const expression = (depth) => {
      if (depth === 0) return pick(leaves);
      const [first, second] = [expression(depth - 1), expression(random.integer(depth))];
      return pick([
        product(first, second),
        product(second, first),
        vstack({ operators: [first, second] }),
        scaled({ operator: first, factor: 0.5 }),
      ]);
    };
    for (let trial = 0; trial < 150; trial++)
      checked(expression(2), pick([[3], [4], [2, 3]]), { complex: random.uniform() < 0.5 });
  });
});
