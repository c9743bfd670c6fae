// A rule that is not here is tested by its bare name.
const specs = {
  step: [
    { use: 'fixed' },
    { use: 'fixed', factor: 1.9 },
    { use: 'backtracking' },
    { use: 'backtracking', shrink: 0.8, grow: 2 },
    { use: 'non-monotone' },
    { use: 'non-monotone', rule: 'cauchy', memory: 3 },
  ],
  momentum: [
    { use: 'clamp', rule: 'polak-ribiere', max: 0.5 },
    { use: 'restart', rule: 'nesterov', every: 10 },
  ],
  stop: [
    { use: 'any', rules: ['duality-gap', 'kkt'] },
    { use: 'all', rules: ['duality-gap', 'relative-change'] },
  ],
  'block-solver': [{ use: 'metric', diagonal: [2, 2, 2, 2, 2, 2] }],
};

export default Object.entries(specs).flatMap(([kind, list]) => list.map((spec) => ({ kind, spec })));
