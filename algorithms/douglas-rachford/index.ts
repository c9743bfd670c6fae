export { douglasRachford, inertialDouglasRachford } from './douglas-rachford.js';
export { inexactInertialAdmm, inexactDouglasRachford, inertialRelaxedHpp } from './inexact.js';
