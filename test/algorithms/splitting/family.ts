// The splitting methods by the problems that they take, and small instances of those.
import { lassoProblem, plantedPursuit } from '../../../bench/reproduce/block-runs.js';
import { gaussianMatrix, gaussianVector, seededRandom } from '../../../bench/reproduce/instances.js';

export const TWO_BLOCKS = ['admm', 'relaxed-admm', 'inertial-admm', 'generalized-admm', 'inexact-alm'];
export const SEQUENTIAL = ['spli-admm', 'scli-admm'];
export const ON_PURSUIT = [
  'jacobi-proximal-admm',
  'corrected-jacobi-admm',
  'variable-splitting-admm',
  'two-step-fixed-point',
  'inertial-proximal-admm',
  'distributed-douglas-rachford',
  'parallel-splitting-1',
  'parallel-splitting-2',
];
export const MANY_BLOCKS = ['linearized-admm', ...ON_PURSUIT];
export const ON_BLOCKS = [...TWO_BLOCKS, ...SEQUENTIAL, ...MANY_BLOCKS];
export const ON_INCLUSIONS = [
  'douglas-rachford',
  'inertial-douglas-rachford',
  'inexact-douglas-rachford',
  'inexact-inertial-admm',
];
export const ON_LASSO = [...TWO_BLOCKS, ...SEQUENTIAL, ...ON_INCLUSIONS, 'linearized-admm', 'consensus-admm'];

const random = seededRandom(1);
export const A = gaussianMatrix(random, 20, 36);
export const pursuit = plantedPursuit(random, A, 4);
export const b = gaussianVector(random, 20);
export const regression = lassoProblem(A, b, 2);
