export { add } from './add.js';
export { adjoint } from './adjoint.js';
export { blockDiagonal } from './block-diagonal.js';
export { compose } from './compose.js';
export { hstack } from './hstack.js';
export { scaled } from './scaled.js';
export { vstack } from './vstack.js';
export { sharded } from './sharded.js';
