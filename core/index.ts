// proxflow/core: the framework without any built-in plugin, for small bundles and for plugin packages.
export * from './public.js';
export { evaluate, prox } from './one-off.js';
export { defineProblem, minimize } from './problem.js';
export { createContainer } from './registry/container.js';
