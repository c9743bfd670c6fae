export { absoluteError } from './absolute-error.js';
export { hybridProjection } from './hybrid-projection.js';
export { primalDr } from './primal-dr.js';
export { relativeError } from './relative-error.js';
