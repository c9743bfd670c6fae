// proxflow/mpi: one solve on the ranks of an MPI job. Node only.
export { npyMatrix } from './node/npy-matrix.js';
export { mpi, type World } from './node/world.js';
