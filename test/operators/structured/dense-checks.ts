// Checks an operator, and each property that it declares, against its dense matrix.
import { expect } from 'chai';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { seededRandom } from '../../../core/random.js';
import { spaceOf } from '../../../core/space.js';
import { TRANSFORMS } from '../../../core/transforms.js';
import { withContext } from '../../support/context.js';

export function randomValues(count, seed = 1) {
  const random = seededRandom(seed);
  return Array.from({ length: count }, () => random.normal());
}

export function randomMatrix(rows, columns, seed = 1) {
  return Matrix.from1DArray(rows, columns, randomValues(rows * columns, seed));
}

export function expectClose(actual, expected, message = '') {
  const [found, wanted] = [actual, expected].map((values) => values.to1DArray?.() ?? Array.from(values));
  expect(found.length, message).to.equal(wanted.length);
  const scale = wanted.reduce((largest, value) => Math.max(largest, Math.abs(value)), 1);
  const error = found.reduce((largest, value, i) => Math.max(largest, Math.abs(value - wanted[i])), 0);
  expect(error, message).to.be.at.most(1e-11 * scale);
}

/** The matrix of a product, which must overwrite all of its output and leave its input alone. */
function matrixOf(multiply, rows, columns, context) {
  const matrix = new Matrix(rows, columns);
  const [out, unit] = [context.allocate(rows), context.allocate(columns)];
  for (let j = 0; j < columns; j++) {
    unit[j] = 1;
    multiply(out.fill(NaN), unit);
    unit[j] -= 1;
    matrix.setColumn(j, Array.from(out));
  }
  expect(unit.every((value) => value === 0)).to.equal(true);
  return matrix;
}

function checkProperties({ domain, range, properties = {} }, A, context) {
  const { norm, identity, orthogonalColumns, orthogonalRows, normal, transform } = properties;
  const gram = A.transpose().mmul(A);
  const times = (factor, size) => Matrix.eye(size, size, factor);
  if (identity !== undefined) expectClose(A, times(identity, domain.size), 'identity');
  if (orthogonalColumns !== undefined) expectClose(gram, times(orthogonalColumns, domain.size), 'columns');
  if (orthogonalRows !== undefined)
    expectClose(A.mmul(A.transpose()), times(orthogonalRows, range.size), 'rows');
  if (norm !== undefined) {
    const { realEigenvalues } = new EigenvalueDecomposition(gram, { assumeSymmetric: true });
    const exact = Math.sqrt(Math.max(...realEigenvalues));
    expect(norm, 'norm').to.be.within(exact * (1 - 1e-11), exact * 1.01);
  }
  const unitary = (basis) => {
    const plan = context.service(TRANSFORMS)(basis, domain);
    return matrixOf(plan.forward, plan.range.size, domain.size, context);
  };
  if (transform) expectClose(transform.inverse ? A.transpose() : A, unitary(transform.basis), 'transform');
  if (!normal) return;
  const U = normal.basis === 'identity' ? Matrix.eye(domain.size) : unitary(normal.basis);
  const eigenvalues = normal.eigenvalues();
  expect(eigenvalues).to.have.length(domain.size / (domain.complex ? 2 : 1));
  const gains = Array.from(
    { length: U.rows },
    (_, i) => eigenvalues[Math.floor((i * eigenvalues.length) / U.rows)],
  );
  // U·A*A = diag(eigenvalues)·U also asks that the eigenvalues of real data be symmetric.
  expectClose(U.mmul(gram), U.clone().mulColumnVector(gains), 'normal');
}

/** Creates an operator, on `shape` if given, and checks its adjoint and properties. Returns it with its matrix. */
export function checked(spec, shape, { backend, ...flags } = {}) {
  return withContext(
    (context) => {
      const operator = context.operator(
        typeof spec === 'function' ? spec(context) : spec,
        shape ? spaceOf(shape, flags) : null,
      );
      const { domain, range, properties = {} } = operator;
      const A = matrixOf(operator.apply, range.size, domain.size, context);
      expectClose(matrixOf(operator.adjoint, domain.size, range.size, context), A.transpose(), 'adjoint');
      checkProperties(operator, A, context);
      return { ...operator, properties, A };
    },
    { backend },
  );
}

export function expectRefusal(spec, shape, message, flags) {
  const create = () => withContext((context) => context.operator(spec, shape ? spaceOf(shape, flags) : null));
  expect(create).to.throw(message).with.property('name', 'InputError');
}

export function itChecksExamples(examples) {
  for (const [index, { spec, shape, complex, channels }] of examples.entries()) {
    it(`example ${index}, of ${spec.use}, has its adjoint and its properties on both backends`, () => {
      const [simd, plain] = ['simd', 'plain'].map((backend) =>
        checked(spec, shape, { complex, channels, backend }),
      );
      expectClose(simd.A, plain.A);
    });
  }
}

export const kron = (...factors) => factors.reduce((product, factor) => product.kroneckerProduct(factor));
export const above = (...blocks) => new Matrix(blocks.flatMap((block) => block.to2DArray()));
export const beside = (...blocks) => above(...blocks.map((block) => block.transpose())).transpose();
export const productOf = ({ A }, x) => A.mmul(Matrix.columnVector(x)).to1DArray();

/** The real matrix by which re + i·im acts on interleaved values. */
export function interleaved(re, im) {
  const quarterTurn = new Matrix([
    [0, -1],
    [1, 0],
  ]);
  return kron(re, Matrix.eye(2)).add(kron(im, quarterTurn));
}

/** re + i·im as an input array. */
export function complexArray(re, im) {
  const data = re
    .to1DArray()
    .flatMap((value, i) => [value, im.get(Math.floor(i / re.columns), i % re.columns)]);
  return { data, shape: [re.rows, re.columns], complex: true };
}
