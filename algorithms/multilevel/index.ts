export { blockCd } from './block-cd.js';
export { multilevelCd } from './multilevel-cd.js';
