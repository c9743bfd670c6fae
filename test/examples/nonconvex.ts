const specs = [
  { use: 'l0', weight: 0.7 },
  { use: 'l-half', weight: 0.7 },
  { use: 'smoothed-half', weight: 0.7, epsilon: 0.3 },
  { use: 'log-sum', weight: 0.7, epsilon: 0.5 },
  { use: 'log-sum-reweighted', weight: 0.7, epsilon: 0.5 },
  { use: 'log-sum-reweighted', weight: 0.7, epsilon: 0.5, start: 0 },
  { use: 'mcp', weight: 0.7, gamma: 3 },
  { use: 'scad', weight: 0.7, gamma: 3.7 },
  { use: 'l1-minus-l2', weight: 0.7 },
];

export default specs.flatMap((spec) => [
  { kind: 'prox', spec, shape: [5] },
  { kind: 'prox', spec, shape: [3], complex: true },
]);
