export { robustPca } from './robust-pca.js';
