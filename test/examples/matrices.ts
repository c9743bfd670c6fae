const rows = [
  [1, -2, 0],
  [0, 3, 4],
  [5, 0, -1],
  [2, 0, 0],
];
const csr = {
  format: 'csr',
  shape: [3, 4],
  data: [1, 2, -3, 4, 5],
  indices: [0, 3, 1, 3, 3],
  indptr: [0, 2, 4, 5],
};
const complexData = [1, 2, 0, -1, 3, 0, -2, 1, 4, 4, 0.5, -3];

export default [
  { spec: { use: 'dense', matrix: rows }, shape: [3] },
  { spec: { use: 'dense', matrix: rows }, shape: [3], complex: true },
  { spec: { use: 'dense', matrix: { data: rows.flat(), shape: [3, 4], order: 'F' } }, shape: [2, 2] },
  {
    spec: { use: 'dense', matrix: { data: complexData, shape: [2, 3], complex: true } },
    shape: [3],
    complex: true,
  },
  { spec: { use: 'sparse', matrix: csr }, shape: [4] },
  { spec: { use: 'sparse', matrix: { ...csr, format: 'csc', shape: [4, 3] } }, shape: [3] },
  {
    spec: {
      use: 'sparse',
      matrix: {
        format: 'coo',
        shape: [2, 3],
        row: [1, 0, 1],
        col: [2, 0, 2],
        data: complexData.slice(0, 6),
        complex: true,
      },
    },
    shape: [3],
    complex: true,
  },
  { spec: { use: 'design-matrix', A: rows, intercept: true, standardize: true }, shape: [4] },
  { spec: { use: 'design-matrix', A: rows, standardize: true, rows: [3, 0, 1] }, shape: [3] },
  { spec: { use: 'design-matrix', A: csr, intercept: true }, shape: [5] },
].map((example) => ({ kind: 'operator', ...example }));
