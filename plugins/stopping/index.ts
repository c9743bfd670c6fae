export { any, all } from './combine.js';
export { dualityGap } from './duality-gap.js';
export { kkt } from './kkt.js';
export { objectiveWindow } from './objective-window.js';
export { primalDualResidual } from './primal-dual-residual.js';
export { relativeChange } from './relative-change.js';
