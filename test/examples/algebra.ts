const matrix = [
  [1, -2, 0],
  [0.5, 3, 4],
];
const select = { use: 'select', indices: [1, 2, 0] };
const weights = { use: 'diagonal', values: [1, 3, 0, -2] };
const periodic = { use: 'gradient', edges: 'periodic' };

export default [
  { spec: { use: 'sharded', part: matrix }, shape: [3] },
  { spec: { use: 'sharded', part: matrix, axis: 'rows' }, shape: [3] },
  { spec: { use: 'scaled', operator: matrix, factor: -3 }, shape: [3] },
  { spec: { use: 'scaled', operator: 'gradient', factor: 0.5 }, shape: [3, 2], complex: true },
  { spec: { use: 'adjoint', operator: matrix }, shape: [2], complex: true },
  { spec: { use: 'adjoint', operator: 'dct' }, shape: [3, 2] },
  { spec: { use: 'adjoint', operator: 'fft', complex: false }, shape: [5], complex: true },
  { spec: { use: 'adjoint', operator: 'gradient', shape: [3, 2] }, shape: [2, 3, 2] },
  { spec: { use: 'compose', operators: [matrix, 'difference'] }, shape: [4] },
  { spec: { use: 'compose', operators: [select, 'dct'] }, shape: [7] },
  { spec: { use: 'compose', operators: [select, 'fft'] }, shape: [2, 3] },
  { spec: { use: 'compose', operators: [select, weights, 'fft'] }, shape: [4], complex: true },
  { spec: { use: 'add', operators: ['identity', 'laplacian', 'dct'] }, shape: [5] },
  {
    spec: { use: 'add', operators: ['identity', { use: 'identity', scale: -3 }] },
    shape: [2],
    complex: true,
  },
  { spec: { use: 'hstack', operators: [matrix, 'identity'] }, shape: [5] },
  { spec: { use: 'hstack', operators: ['dct', 'identity'] }, shape: [2, 2, 3], complex: true },
  { spec: { use: 'hstack', operators: ['difference', 'identity'], shapes: [[4], [3]] }, shape: [7] },
  { spec: { use: 'vstack', operators: [matrix, 'difference'] }, shape: [3], complex: true },
  { spec: { use: 'vstack', operators: [periodic, 'identity', 'fft'] }, shape: [3, 2] },
  { spec: { use: 'block-diagonal', operators: [matrix, 'difference'] }, shape: [7] },
  { spec: { use: 'block-diagonal', operators: [weights, 'fft'], shapes: [[4], [3]] }, shape: [7] },
].map((example) => ({ kind: 'operator', ...example }));
