// What `proxflow` and `proxflow/core` both export.
export type { ColumnMatrix } from '../kernels/column-matrix.js';
export type { VectorKernels } from '../kernels/vector.js';
export type { Backend, Workspace } from '../kernels/workspace.js';
export { after } from './after.js';
export { defineAlgorithm, type AlgorithmHelper, type AlgorithmSource } from './algorithm.js';
export type * from './contracts/algorithm.js';
export type * from './contracts/arrays.js';
export type * from './contracts/context.js';
export type * from './contracts/events.js';
export type * from './contracts/kinds.js';
export type * from './contracts/operator.js';
export type * from './contracts/options.js';
export type * from './contracts/plugin.js';
export type * from './contracts/problem.js';
export type * from './contracts/rules.js';
export type * from './contracts/services.js';
export type * from './contracts/solvers.js';
export type * from './contracts/term.js';
export {
  defineAcceptanceRule,
  defineBlockSolver,
  defineCoupling,
  defineInnerSolver,
  defineLinearSolver,
  defineMomentumRule,
  defineMonotone,
  defineOperator,
  definePenaltyRule,
  defineProx,
  defineSmooth,
  defineStepRule,
  defineStoppingRule,
} from './define.js';
export { DivergenceError, InputError, PluginError, ProxflowError } from './errors.js';
export { Pipeline } from './pipeline.js';
export type { Live, ProblemHelper } from './problem.js';
export { seededRandom } from './random.js';
export { pluginModule } from './registry/container.js';
export { TOKENS } from './registry/tokens.js';
export { option } from './schema.js';
export { COMMUNICATOR, RANDOM } from './services.js';
export { spaceOf } from './space.js';
export { asynchronous, stage } from './stage.js';
export { inertial, linearized, relaxed } from './variants.js';
