export * from './admm/index.js';
export * from './coordinate/index.js';
export * from './gradient/index.js';
export * from './primal-dual/index.js';
