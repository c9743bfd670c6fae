// proxflow/testing: the conformance kit. Each check throws a ConformanceError, so any test runner will do.
export { checkAlgorithm, type AlgorithmCheckOptions } from './algorithm/check-algorithm.js';
export { checkStepRule } from './algorithm/check-step-rule.js';
export { ConformanceError, type Failure } from './failure.js';
export { checkOperator } from './operator/check-operator.js';
export type { CheckOptions } from './sandbox.js';
export { checkProx, checkSmooth } from './term/check-term.js';
