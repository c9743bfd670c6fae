export { basisPursuit } from './basis-pursuit.js';
export { dantzigSelector } from './dantzig-selector.js';
export { groupLasso } from './group-lasso.js';
export { sparseDeconvolution } from './sparse-deconvolution.js';
export { sparseRecovery } from './sparse-recovery.js';
export { spectralEstimate } from './spectral-estimate.js';
