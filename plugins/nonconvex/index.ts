export { lHalf } from './l-half.js';
export { l0 } from './l0.js';
export { l1MinusL2 } from './l1-minus-l2.js';
export { logSumReweighted } from './log-sum-reweighted.js';
export { logSum } from './log-sum.js';
export { mcp } from './mcp.js';
export { scad } from './scad.js';
export { smoothedHalf } from './smoothed-half.js';
