export * from './algebra/index.js';
export * from './matrices/index.js';
export * from './structured/index.js';
export * from './transforms/index.js';
