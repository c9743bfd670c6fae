const B = [
  [1, -2],
  [0, 3],
  [2, 1],
];

// `blocks` has the shape of each block.
export default [
  {
    kind: 'coupling',
    spec: { use: 'least-squares', operators: [B, null, 'identity'], b: [1, 2, 3], weight: 2 },
    blocks: [[2], [4], [3]],
  },
  {
    kind: 'coupling',
    spec: {
      use: 'function',
      value: ([x, y]) => x[0] * y[0],
      gradient: (out, blocks, index) => (out[0] = blocks[1 - index][0]),
      lipschitz: 0,
      prox: (out, v, step, blocks, index) => (out[0] = v[0] - step * blocks[1 - index][0]),
    },
    blocks: [[1], [1]],
  },
];
