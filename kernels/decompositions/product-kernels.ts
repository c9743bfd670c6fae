import { binary } from '../generated/gemm.js';
import type { KernelSet } from '../kernel-set.js';

const BLOCK_ROWS = 32;
const NS_PER_TERM = 0.09;

/** The scratch that `product` packs its factors into, for each thread that is to take part. */
export const PACK_LENGTH = 16 + (BLOCK_ROWS + 256) * 256;

/** out = alpha·op(A)·op(B) + beta·out, where op(A) is rows × inner and op(B) is inner × columns. */
export interface Product {
  readonly rows: number;
  readonly columns: number;
  readonly inner: number;
  /** A is stored as inner × rows. */
  readonly transposeA?: boolean;
  /** B is stored as columns × inner. */
  readonly transposeB?: boolean;
  /** 1 by default. */
  readonly alpha?: number;
  /** 0 by default, and `out` is then not read. */
  readonly beta?: number;
}

/** A part of a row-major matrix, whose first entry is at `offset` and whose rows are `stride` apart. */
export interface Block {
  readonly data: Float64Array;
  readonly offset: number;
  readonly rows: number;
  readonly columns: number;
  readonly stride: number;
}

export interface ProductKernels {
  /** Needs inner > 0. With `symmetric`, op(B) is op(A)ᵀ and only the upper triangle is sure to be written. */
  product: (
    out: Float64Array,
    a: Float64Array,
    b: Float64Array,
    shape: Product,
    symmetric: boolean,
    scratch: Float64Array,
  ) => void;
  /** out = Ax */
  dotRows: (out: Float64Array, a: Block, x: Float64Array) => void;
  /** out = Aᵀx */
  sumRows: (out: Float64Array, a: Block, x: Float64Array) => void;
  /** A −= xyᵀ */
  subtractOuter: (a: Block, x: Float64Array, y: Float64Array) => void;
}

/** The plain product goes through the inner index in stretches that stay in cache. */
const DEPTH = 128;

const plain: ProductKernels = {
  product(out, a, b, { rows, columns, inner, transposeA, transposeB, alpha = 1, beta = 0 }, symmetric) {
    const [rowStep, aStep] = transposeA ? [1, rows] : [inner, 1];
    const [columnStep, bStep] = transposeB ? [inner, 1] : [1, columns];
    for (let i = 0; i < rows * columns; i++) out[i] = beta === 0 ? 0 : beta * out[i];
    for (let front = 0; front < inner; front += DEPTH) {
      const depth = Math.min(DEPTH, inner - front);
      for (let i = 0; i < rows; i += 2) {
        const down = i + 1 < rows ? rowStep : 0;
        for (let j = symmetric ? i : 0; j < columns; j += 2) {
          const across = j + 1 < columns ? columnStep : 0;
          let inA = i * rowStep + front * aStep;
          let inB = j * columnStep + front * bStep;
          let upperLeft = 0;
          let upperRight = 0;
          let lowerLeft = 0;
          let lowerRight = 0;
          for (let p = 0; p < depth; p++, inA += aStep, inB += bStep) {
            upperLeft += a[inA] * b[inB];
            upperRight += a[inA] * b[inB + across];
            lowerLeft += a[inA + down] * b[inB];
            lowerRight += a[inA + down] * b[inB + across];
          }
          const corner = i * columns + j;
          out[corner] += alpha * upperLeft;
          if (across) out[corner + 1] += alpha * upperRight;
          if (down) out[corner + columns] += alpha * lowerLeft;
          if (down && across) out[corner + columns + 1] += alpha * lowerRight;
        }
      }
    }
  },
  dotRows(out, { data, offset, rows, columns, stride }, x) {
    for (let i = 0, row = offset; i < rows; i++, row += stride) {
      let sum = 0;
      for (let j = 0; j < columns; j++) sum += data[row + j] * x[j];
      out[i] = sum;
    }
  },
  sumRows(out, { data, offset, rows, columns, stride }, x) {
    out.fill(0, 0, columns);
    for (let i = 0, row = offset; i < rows; i++, row += stride) {
      for (let j = 0; j < columns; j++) out[j] += x[i] * data[row + j];
    }
  },
  subtractOuter({ data, offset, rows, columns, stride }, x, y) {
    for (let i = 0, row = offset; i < rows; i++, row += stride) {
      for (let j = 0; j < columns; j++) data[row + j] -= x[i] * y[j];
    }
  },
};

const address = ({ data, offset }: Block): number => data.byteOffset + 8 * offset;

export const productKernels: KernelSet<ProductKernels> = {
  plain,
  binary,
  bind(wasm, holds, crew) {
    const timesVector =
      (name: 'dotRows' | 'sumRows'): ProductKernels['dotRows'] =>
      (out, a, x) =>
        holds(out) && holds(a.data) && holds(x)
          ? wasm[name](out.byteOffset, address(a), x.byteOffset, a.rows, a.columns, a.stride)
          : plain[name](out, a, x);
    const multiply = (
      out: Float64Array,
      a: Float64Array,
      b: Float64Array,
      shape: Product,
      symmetric: boolean,
      scratch: Float64Array,
      part: number,
      parts: number,
    ): number =>
      wasm.product(
        out.byteOffset,
        a.byteOffset,
        b.byteOffset,
        scratch.byteOffset + 8 * part * PACK_LENGTH,
        shape.rows,
        shape.columns,
        shape.inner,
        shape.transposeA ? 1 : 0,
        shape.transposeB ? 1 : 0,
        shape.alpha ?? 1,
        shape.beta ?? 0,
        symmetric ? 1 : 0,
        part,
        parts,
      );
    return {
      product(out, a, b, shape, symmetric, scratch) {
        if (!(holds(out) && holds(a) && holds(b) && holds(scratch)))
          return plain.product(out, a, b, shape, symmetric, scratch);
        if (!crew) return multiply(out, a, b, shape, symmetric, scratch, 0, 1);
        const { rows, columns, inner } = shape;
        const most = Math.min(Math.ceil(rows / BLOCK_ROWS), Math.floor(scratch.length / PACK_LENGTH));
        const parts = crew.partsFor(most, NS_PER_TERM * rows * columns * inner);
        crew.split(parts, parts, (part) => multiply(out, a, b, shape, symmetric, scratch, part, parts));
      },
      dotRows: timesVector('dotRows'),
      sumRows: timesVector('sumRows'),
      subtractOuter: (a, x, y) =>
        holds(a.data) && holds(x) && holds(y)
          ? wasm.subtractOuter(address(a), x.byteOffset, y.byteOffset, a.rows, a.columns, a.stride)
          : plain.subtractOuter(a, x, y),
    };
  },
};
