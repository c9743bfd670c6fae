export { backtracking } from './backtracking.js';
export { barzilaiBorwein } from './barzilai-borwein.js';
export { cauchy } from './cauchy.js';
export { fixed } from './fixed.js';
export { nonMonotone } from './non-monotone.js';
