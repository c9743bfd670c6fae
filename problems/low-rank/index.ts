export { robustPca } from './robust-pca.js';
export { alignImages } from './align-images.js';
export { matrixCompletion } from './matrix-completion.js';
