export { automatic } from './automatic.js';
export { cholesky } from './cholesky.js';
export { conjugateGradient } from './conjugate-gradient.js';
export { fourierDiagonal } from './fourier-diagonal.js';
export { lsqr } from './lsqr.js';
export { partan } from './partan.js';
