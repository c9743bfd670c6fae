export * from './regression/index.js';
export * from './sparse/index.js';
