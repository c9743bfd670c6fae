export { crossValidate } from './cross-validate.js';
export { elasticNet } from './elastic-net.js';
export { lasso } from './lasso.js';
export { regularizationPath } from './regularization-path.js';
export { sparseLogistic } from './sparse-logistic.js';
