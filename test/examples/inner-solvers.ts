export default [
  { use: 'conjugate-gradient' },
  { use: 'l-bfgs' },
  { use: 'l-bfgs', memory: 2 },
  { use: 'gradient-descent' },
  { use: 'gradient-descent', step: 0.01 },
].map((spec) => ({ kind: 'inner-solver', spec }));
