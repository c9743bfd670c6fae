export { dense } from './dense.js';
export { designMatrix } from './design-matrix.js';
export { sparse } from './sparse.js';
