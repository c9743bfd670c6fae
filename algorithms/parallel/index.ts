export { distributedDouglasRachford } from './distributed-douglas-rachford.js';
export { jacobiProximalAdmm, correctedJacobiAdmm, variableSplittingAdmm } from './jacobi.js';
export { parallelSplitting1, parallelSplitting2 } from './parallel-splitting.js';
