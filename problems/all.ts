export * from './regression/index.js';
export * from './sparse/index.js';
export * from './imaging/index.js';
export * from './low-rank/index.js';
export * from './inverse/index.js';
export * from './sharing/index.js';
