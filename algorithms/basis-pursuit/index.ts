export { dualAdm } from './dual-adm.js';
export { nesta } from './nesta.js';
export { proximityL1 } from './proximity-l1.js';
export { spgl1 } from './spgl1.js';
