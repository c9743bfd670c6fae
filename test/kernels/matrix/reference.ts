import { expect } from 'chai';
import { Matrix } from 'ml-matrix';
import { Workspace } from '../../../kernels/workspace.js';

/** A Gaussian matrix in which each entry is kept with probability `density`. */
export const randomMatrix = (random, rows, columns, density = 1) =>
  Matrix.rand(rows, columns, { random: () => (random.uniform() < density ? random.normal() : 0) });

export const randomVector = (random, length) => Float64Array.from({ length }, () => random.normal());

export const times = (matrix, x) => matrix.mmul(Matrix.columnVector([...x])).to1DArray();

/** Compares in the largest entry, relative to the largest expected one. */
export function expectNear(actual, expected, tolerance = 1e-12) {
  expect(actual.length).to.equal(expected.length);
  let [error, size] = [0, 0];
  for (let i = 0; i < expected.length; i++) {
    error = Math.max(error, Math.abs(actual[i] - expected[i]));
    size = Math.max(size, Math.abs(expected[i]));
  }
  expect(error).to.be.at.most(tolerance * size);
}

/** The non-zeros of a matrix, row by row. */
export function coordinatesOf(matrix) {
  const list = { format: 'coo', shape: [matrix.rows, matrix.columns], data: [], row: [], col: [] };
  matrix.to1DArray().forEach((value, p) => {
    if (value === 0) return;
    list.data.push(value);
    list.row.push(Math.floor(p / matrix.columns));
    list.col.push(p % matrix.columns);
  });
  return list;
}

export function withWorkspace(backend, work) {
  const workspace = Workspace.open(backend);
  try {
    expect(workspace.backend).to.equal(backend);
    work(workspace);
  } finally {
    workspace.release();
  }
}

/** A copy in the workspace that is not aligned to 16 bytes. */
export function resident(workspace, values) {
  const copy = workspace.allocate(values.length + 1).subarray(1);
  copy.set(values);
  return copy;
}
