export { adaptivePrimalDual } from './adaptive-primal-dual.js';
export { adaptiveProximal } from './adaptive-proximal.js';
export { fixedPenalty } from './fixed.js';
export { geometric } from './geometric.js';
export { optimalPenalty } from './optimal-penalty.js';
export { residualBalancing } from './residual-balancing.js';
