const example = (spec, shape, complex = false) => ({ kind: 'prox', spec, shape, complex });

export default [
  example({ use: 'nuclear' }, [4, 3]),
  example({ use: 'nuclear', weight: 0.4, method: 'gram' }, [2, 5]),
  example({ use: 'nuclear', weight: 2, method: 'partial' }, [7, 6]),
  example({ use: 'nuclear', weight: 0.7, shape: [2, 3] }, [6], true),
  example({ use: 'nuclear', weight: 0 }, [2, 2]),
  example({ use: 'spectral', fn: 'l1', weight: 0.5 }, [3, 4]),
  example({ use: 'spectral', fn: 'linf' }, [3, 2], true),
  example({ use: 'spectral', fn: 'huber', weight: 2 }, [3, 3]),
  example({ use: 'spectral', fn: { use: 'log-sum', epsilon: 0.5 } }, [4, 3]),
  example({ use: 'spectral', fn: 'l-half', shape: [3, 2] }, [6]),
  example({ use: 'log-det', weight: 0.6 }, [3, 3]),
  example({ use: 'log-det', shape: [2, 2] }, [4], true),
  example({ use: 'psd-cone' }, [3, 3]),
  example({ use: 'psd-cone' }, [2, 2], true),
  example({ use: 'rank-ball', rank: 2 }, [4, 3]),
  example({ use: 'rank-ball', rank: 1 }, [2, 3], true),
  example({ use: 'nuclear-ball', radius: 1.5 }, [3, 4]),
  example({ use: 'nuclear-ball', shape: [2, 2] }, [4], true),
];
