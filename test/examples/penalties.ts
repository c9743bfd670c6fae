const weights = [1, 0, 2, 0.5, 3];
const complexPoint = { data: [1, -2, 0, 0.5, 3, 1], shape: [3], complex: true };

const example = (spec, shape, flags = {}) => ({ kind: 'prox', spec, shape, ...flags });
const realAndComplex = (spec, shape = [5]) => [example(spec, shape), example(spec, shape, { complex: true })];

export default [
  ...realAndComplex({ use: 'zero' }),
  ...realAndComplex({ use: 'linear', c: [1, -2, 0, 0.5, 3], weight: 0.7 }),
  example({ use: 'linear', c: complexPoint }, [3], { complex: true }),
  ...realAndComplex({ use: 'l1', weight: 0.7 }),
  ...realAndComplex({ use: 'l1', weight: 0.7, weights }),
  example({ use: 'l1', weight: 0.7, nonnegative: true }, [5]),
  example({ use: 'l1', weights, nonnegative: true }, [5]),
  ...realAndComplex({ use: 'l2', weight: 0.7 }),
  ...realAndComplex({ use: 'squared-l2', weight: 0.7 }),
  example({ use: 'squared-l2', weight: 2, centre: [1, -2, 0, 0.5, 3] }, [5]),
  example({ use: 'squared-l2', centre: complexPoint }, [3], { complex: true }),
  ...realAndComplex({ use: 'linf', weight: 0.7 }),
  ...realAndComplex({ use: 'elastic-net', weight: 0.7, l2: 0.4 }),
  ...realAndComplex({ use: 'elastic-net', weight: 0.7, l2: 0.4, weights, l2Weights: [0, 1, 2, 0, 0.5] }),
  example({ use: 'elastic-net', weight: 0.7, l2: 0.4, nonnegative: true }, [5]),
  ...realAndComplex({ use: 'l21', weight: 0.7 }, [2, 3]),
  example({ use: 'l21', weight: 0.7, axis: 1 }, [2, 3]),
  example({ use: 'l21', weight: 0.7, channels: true }, [2, 3, 2], { channels: true }),
  ...realAndComplex({ use: 'group', weight: 0.7, groupSizes: [2, 3] }),
  example({ use: 'group', groupSizes: [2, 1, 2], groupWeights: [0.5, 0, 2] }, [5]),
  ...realAndComplex({ use: 'sparse-group', weight: 0.7, groupSizes: [2, 3] }),
  example({ use: 'sparse-group', groupSizes: [2, 1, 2], groupWeights: [0.5, 0, 2], l1Ratio: 0.2 }, [5]),
  ...realAndComplex({ use: 'slope', weight: 0.7, weights: [3, 2, 2, 0.5, 0] }),
  ...realAndComplex({ use: 'huber', weight: 0.7, knee: 0.6 }),
  example({ use: 'tv-1d', weight: 0.7 }, [7]),
  example({ use: 'tv', weight: 0.7 }, [6]),
  ...realAndComplex({ use: 'tv', weight: 0.3, tolerance: 1e-10 }, [2, 3]),
  example({ use: 'tv', weight: 0.3, isotropic: false, tolerance: 1e-10 }, [2, 2, 2]),
  example({ use: 'tv', weight: 0.3, channels: true, tolerance: 1e-10 }, [2, 2, 2], { channels: true }),
];
