const wide = [
  [1, -2, 0.5, 1],
  [0, 3, 1, -1],
];
const dependent = [...wide, [1, 1, 1.5, 0]];
const tall = [
  [1, 0],
  [1, 1],
  [1, 2],
];
const at = [1, -2, 0.5, 3];
const pair = { data: [1, 2, -1, 0.5], shape: [2], complex: true };
const select = { use: 'select', indices: [0, 2] };
const set = (spec, size = 4, complex = false) => ({ kind: 'prox', spec, shape: [size], complex });

export default [
  set({ use: 'point', at }),
  set({ use: 'point', at: pair }, 2, true),
  set({ use: 'point' }),
  set({ use: 'box', lower: -1, upper: 1 }),
  set({ use: 'box', lower: 0.5 }),
  set({ use: 'box', lower: [-1, -Infinity, 0, 2], upper: [1, 0.5, Infinity, 2] }),
  set({ use: 'nonnegative' }),
  set({ use: 'l2-ball', radius: 1.5 }),
  set({ use: 'l2-ball', radius: 0, centre: at }),
  set({ use: 'l2-ball', radius: 2, centre: at, mask: [1, 0, 1, 1] }),
  set({ use: 'l2-ball', radius: 0, mask: [1, 0, 1, 1] }),
  set({ use: 'l2-ball', centre: pair, mask: [0, 1] }, 2, true),
  set({ use: 'l1-ball', radius: 2 }),
  set({ use: 'l1-ball', radius: 0 }),
  set({ use: 'l1-ball' }, 3, true),
  set({ use: 'linf-ball', radius: 0.5 }),
  set({ use: 'linf-ball' }, 3, true),
  set({ use: 'l0-ball', radius: 2 }),
  set({ use: 'l0-ball', radius: 1 }, 3, true),
  set({ use: 'simplex', total: 2 }),
  set({ use: 'half-space', normal: at, offset: -1 }),
  set({ use: 'half-space', normal: pair }, 2, true),
  set({ use: 'second-order-cone' }),
  set({ use: 'affine-set', A: wide, b: [1, 2] }),
  set({ use: 'affine-set', A: wide, b: pair }, 4, true),
  set({ use: 'affine-set', A: dependent, b: [1, 2, 3] }),
  set({ use: 'affine-set', A: dependent, b: [1, 2, 3], method: 'iterative' }),
  set({ use: 'affine-set', A: select, b: [1, 2] }),
  set({ use: 'residual-ball', A: wide, b: [1, 2], radius: 0.5 }),
  set({ use: 'residual-ball', A: wide, b: pair, radius: 0.5 }, 4, true),
  set({ use: 'residual-ball', A: dependent, b: [1, 2, 3.5], radius: 0.5 }),
  set({ use: 'residual-ball', A: dependent, b: [1, 2, 3.5], radius: 0.5, method: 'iterative' }),
  set({ use: 'residual-ball', A: tall, b: [1, 2, 2], radius: 1 }, 2),
  set({ use: 'residual-ball', A: select, b: [1, 2], radius: 0.5 }),
  set(
    {
      use: 'residual-ball',
      A: { use: 'adjoint', operator: { use: 'select', indices: [0, 2], shape: [3] } },
      b: [1, 0.3, 2],
      radius: 0.5,
    },
    2,
  ),
];
