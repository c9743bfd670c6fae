export default [
  { use: 'automatic' },
  { use: 'cholesky' },
  { use: 'fourier-diagonal' },
  { use: 'conjugate-gradient' },
  { use: 'conjugate-gradient', tolerance: 1e-10, maxIterations: 200 },
  { use: 'partan' },
  { use: 'lsqr' },
].map((spec) => ({ kind: 'linear-solver', spec }));
