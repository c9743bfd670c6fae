export { elasticNet } from './elastic-net.js';
export { l1 } from './l1.js';
export { squaredL2 } from './squared-l2.js';
export { zero } from './zero.js';
