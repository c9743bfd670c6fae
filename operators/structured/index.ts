export { diagonal } from './diagonal.js';
export { identity } from './identity.js';
export { matrixFree } from './matrix-free.js';
export { select } from './select.js';
