import { denseKernels, type DenseStorage } from './dense-kernels.js';
import { countUp, type Scratch } from './scratch.js';

/** The number of columns that `addRowGram` transposes at a time. */
const STRIP = 256;
const MIRROR_TILE = 32;

/** Makes the first order² entries of `out` the symmetric matrix whose upper triangle `add` adds to zeros. */
export function fillSymmetric(out: Float64Array, order: number, add: () => void): void {
  out.fill(0, 0, order * order);
  add();
  for (let top = 0; top < order; top += MIRROR_TILE) {
    for (let j = top + 1; j < order; j++) {
      for (let i = top, end = Math.min(top + MIRROR_TILE, j); i < end; i++)
        out[i * order + j] = out[j * order + i];
    }
  }
}

/** Adds the upper triangle of AAᵀ to `out`. The matrix may be in any memory; the work is done in that of `scratch`. */
export function addRowGram(out: Float64Array, { values, rows }: DenseStorage, scratch: Scratch): void {
  const columns = values.length / rows;
  const strip = scratch.numbers('strip', rows * Math.min(STRIP, columns));
  const everyRow = countUp(scratch.indices('strip columns', rows));
  for (let start = 0; start < columns; start += STRIP) {
    const width = Math.min(STRIP, columns - start);
    for (let top = 0; top < rows; top += 8) {
      const end = Math.min(top + 8, rows);
      for (let j = 0; j < width; j++) {
        for (let i = top; i < end; i++) strip[i * width + j] = values[(start + j) * rows + i];
      }
    }
    scratch.workspace.load(denseKernels).addGram({ values: strip, rows: width }, everyRow, out);
  }
}
