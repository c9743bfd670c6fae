export { coordinateDescent } from './coordinate-descent.js';
export { workingSet } from './working-set.js';
