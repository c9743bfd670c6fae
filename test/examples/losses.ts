const A = [
  [1, -2, 0.5],
  [0, 3, 1],
  [2, 0.5, -1],
  [1, 1, 0],
];
const b = [1, -2, 0.5, 3];
const labels = [1, 0, 0, 1];
const complexB = { data: [1, 2, -1, 0.5, 0, -3, 2, 2], shape: [4], complex: true };
const Q = [
  [2, 1, 0],
  [1, 3, -1],
  [0, -1, 1],
];
const doubled = { use: 'identity', scale: 2 };
const smooth = (spec, size, complex = false) => ({ kind: 'smooth', spec, shape: [size], complex });

export default [
  smooth({ use: 'least-squares', b, weight: 2.5 }, 4),
  smooth({ use: 'least-squares', b, weight: 0 }, 4),
  smooth({ use: 'least-squares', b: complexB }, 4, true),
  smooth({ use: 'least-squares', A, b, weight: 0.5 }, 3),
  smooth({ use: 'least-squares', A, b, solver: 'conjugate-gradient' }, 3),
  smooth({ use: 'least-squares', A, b: complexB }, 3, true),
  smooth({ use: 'least-squares', A: 'identity', b }, 4),
  smooth({ use: 'least-squares', A: doubled, b }, 4),
  smooth({ use: 'least-squares', A: 'dct', b }, 4),
  smooth({ use: 'least-squares', A: { use: 'select', indices: [0, 2] }, b: [1, 2] }, 4),
  smooth({ use: 'quadratic', Q, q: [1, -1, 2] }, 3),
  smooth({ use: 'quadratic', Q }, 3, true),
  smooth(
    {
      use: 'quadratic',
      Q: [
        [1, 1],
        [1, 1],
      ],
    },
    2,
  ),
  smooth(
    {
      use: 'quadratic',
      Q: [
        [1, 2],
        [2, 1],
      ],
      convex: false,
    },
    2,
  ),
  smooth({ use: 'logistic', b: labels, weight: 3 }, 4),
  smooth({ use: 'logistic', b: labels, weight: 0 }, 4),
  smooth({ use: 'logistic', A, b: labels }, 3),
  smooth({ use: 'squared-hinge', b: labels, weight: 0.5 }, 4),
  smooth({ use: 'squared-hinge', A, b: labels }, 3),
  smooth({ use: 'huber-loss', b, knee: 0.7, weight: 2 }, 4),
  smooth({ use: 'huber-loss', b: complexB, mask: [1, 1, 0, 1] }, 4, true),
  smooth({ use: 'huber-loss', A, b }, 3),
  smooth({ use: 'impulse-loss', b, eta: 1.5, mask: [1, 0, 1, 1] }, 4),
  smooth({ use: 'impulse-loss', b: complexB, eta: 0.5, weight: 2 }, 4, true),
  smooth({ use: 'poisson', b: [3, 0, 1, 7], weight: 2 }, 4),
  smooth(
    {
      use: 'function',
      value: (x) => Math.hypot(1, x[0]) + Math.hypot(1, x[1]),
      gradient: (out, x) => x.forEach((v, i) => (out[i] = v / Math.hypot(1, v))),
      lipschitz: 1,
      convex: true,
    },
    2,
  ),
  { kind: 'prox', spec: { use: 'hinge', b: labels, weight: 2 }, shape: [4] },
  { kind: 'prox', spec: { use: 'hinge', A: 'dct', b: labels }, shape: [4] },
  { kind: 'prox', spec: { use: 'pinball', b, quantile: 0.8, weight: 1.5 }, shape: [4] },
];
