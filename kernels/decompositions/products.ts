import type { Workspace } from '../workspace.js';
import type { Decompositions } from './decompositions.js';
import { assertHolds } from './inputs.js';
import { PACK_LENGTH, productKernels, type Product } from './product-kernels.js';
import { Scratch } from './scratch.js';

/** The general and the symmetric matrix product. */
export function createProducts(workspace: Workspace): Pick<Decompositions, 'multiply' | 'gram'> {
  const kernels = workspace.load(productKernels);
  const packed = new Scratch(workspace);
  const packLength = PACK_LENGTH * (workspace.crew?.size ?? 1);

  function timesVector(out: Float64Array, data: Float64Array, x: Float64Array, shape: Product): void {
    const { rows, inner } = shape;
    if (shape.transposeA)
      kernels.sumRows(out, { data, offset: 0, rows: inner, columns: rows, stride: rows }, x);
    else kernels.dotRows(out, { data, offset: 0, rows, columns: inner, stride: inner }, x);
  }

  function product(
    out: Float64Array,
    a: Float64Array,
    b: Float64Array,
    shape: Product,
    symmetric = false,
  ): void {
    const { rows, columns, inner, alpha = 1, beta = 0 } = shape;
    assertHolds('the left factor', a, rows, inner);
    assertHolds('the right factor', b, inner, columns);
    assertHolds('the product', out, rows, columns);
    if (inner === 0) for (let i = 0; i < rows * columns; i++) out[i] = beta === 0 ? 0 : beta * out[i];
    else if (columns === 1 && alpha === 1 && beta === 0) timesVector(out, a, b, shape);
    else kernels.product(out, a, b, shape, symmetric, packed.take(packLength));
  }

  return {
    multiply: (out, a, b, shape) => product(out, a, b, shape),
    gram(out, a, rows, columns, of) {
      const transposeA = of === 'columns';
      const [size, inner] = transposeA ? [columns, rows] : [rows, columns];
      product(out, a, a, { rows: size, columns: size, inner, transposeA, transposeB: !transposeA }, true);
      for (let i = 1; i < size; i++) for (let j = 0; j < i; j++) out[i * size + j] = out[j * size + i];
    },
  };
}
