export { mriReconstruct } from './mri-reconstruct.js';
export { affinePhaseRetrieval } from './affine-phase-retrieval.js';
