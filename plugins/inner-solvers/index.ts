export { conjugateGradientSteps } from './conjugate-gradient.js';
export { gradientDescent } from './gradient-descent.js';
export { lBfgs } from './l-bfgs.js';
