const by = [1, -2, 0.5, 3];
const pair = { data: [1, 2, -1, 0.5], shape: [2], complex: true };
const A = [
  [1, -2, 0.5, 1],
  [0, 3, 1, -1],
];
const l1 = { use: 'l1', weight: 0.7 };
const square = { use: 'least-squares', b: [2, 0, -1, 1], weight: 1.5 };
const fit = { use: 'least-squares', A, b: [1, 2] };
const logistic = { use: 'logistic', b: [1, 0, 0, 1] };
const ball = { use: 'l2-ball', radius: 1.5, centre: [1, 0, 0, 1] };
const select = { use: 'select', indices: [0, 2] };
const stretched = (operator) => ({ use: 'scaled', operator, factor: 2 });
const rule = (spec, size = 4, complex = false) => ({ kind: 'prox', spec, shape: [size], complex });
const smooth = (...example) => ({ ...rule(...example), kind: 'smooth' });

export default [
  ...[l1, square, fit, logistic, ball, 'nonnegative'].flatMap((fn) => [
    rule({ use: 'scale', fn, factor: 2.5 }),
    rule({ use: 'translate', fn, by }),
    rule({ use: 'add-linear', fn, slope: by }),
    rule({ use: 'add-quadratic', fn, weight: 0.5, centre: by }),
    rule({ use: 'precompose', fn, operator: stretched('dct') }),
    smooth({ use: 'moreau-envelope', fn, smoothing: 0.6 }),
  ]),
  ...[l1, square, logistic, ball, 'nonnegative'].map((fn) => rule({ use: 'conjugate', fn })),
  rule({ use: 'scale', fn: 'l0', factor: 0.5 }),
  rule({ use: 'translate', fn: l1, by: pair }, 2, true),
  rule({ use: 'add-linear', fn: l1, slope: pair }, 2, true),
  rule({ use: 'add-quadratic', fn: l1, weight: 2 }),
  rule({ use: 'add-quadratic', fn: l1, weight: 0 }, 2, true),
  rule({ use: 'conjugate', fn: l1 }, 2, true),
  rule({ use: 'precompose', fn: l1, operator: stretched(select) }),
  rule({ use: 'precompose', fn: 'nonnegative', operator: { use: 'compose', operators: [select, 'dct'] } }),
  rule({ use: 'precompose', fn: l1, operator: 'fft' }, 3, true),
  smooth({ use: 'moreau-envelope', fn: l1, smoothing: 2 }, 2, true),
  rule({ use: 'separable-sum', terms: [l1, { use: 'box', lower: 0, upper: 1 }], sizes: [3, 1] }),
  rule({ use: 'separable-sum', terms: [l1, 'squared-l2'], sizes: [1, 3] }),
  rule({ use: 'separable-sum', terms: [square, logistic], sizes: [4, [2, 2]] }, 8),
  rule({ use: 'separable-sum', terms: [l1, 'l2-ball'], sizes: [1, 2] }, 3, true),
  rule({ use: 'distance', set: ball, weight: 2 }),
  rule({ use: 'distance', set: 'nonnegative' }),
  rule({ use: 'distance', set: ball, weight: 0 }),
  rule({ use: 'distance', set: ball, weight: 2, squared: true }),
  rule({ use: 'distance', set: { use: 'l0-ball', radius: 1 }, squared: true }),
  rule({ use: 'intersection', sets: [ball, { use: 'box', lower: -0.5, upper: 0.8 }] }),
  smooth({ use: 'sum', terms: [square, logistic] }),
  smooth({ use: 'sum', terms: [square, fit] }),
  smooth({ use: 'sum', terms: [square, 'squared-l2'] }),
  smooth({ use: 'sum', terms: [fit] }),
  rule({ use: 'denoiser', denoise: (x, { step }) => x.map((value) => value / (1 + step)) }),
];
