export { admm } from './admm.js';
export { consensusAdmm } from './consensus-admm.js';
export { generalizedAdmm } from './generalized-admm.js';
export { inertialProximalAdmm } from './inertial-proximal-admm.js';
export { linearizedAdmm } from './linearized-admm.js';
export { spliAdmm, scliAdmm } from './sequential-inertial.js';
export { twoStepFixedPoint } from './two-step-fixed-point.js';
export { relaxedAdmm, inertialAdmm, inexactAlm } from './variants.js';
