export { mriReconstruct } from './mri-reconstruct.js';
