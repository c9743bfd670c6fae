export { functionCoupling } from './function.js';
export { leastSquaresCoupling } from './least-squares.js';
