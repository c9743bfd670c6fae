// The states and stages from which users assemble their own algorithms.
export { around } from '../core/stage.js';
export { repeatWhile, when } from './stages/control.js';
export { begin, extrapolateState, relaxState } from './stages/fixed-point.js';

export { advance, backward, forward, searchStep } from './stages/gradient/descent.js';
export { extrapolate, gradientVariants, redoOnAscent, restartOnAscent } from './stages/gradient/inertia.js';
export { gradientState, type GradientState } from './stages/gradient/state.js';

export {
  adaptPenalty,
  adoptPull,
  ascendResidual,
  pushPull,
  stretchPull,
  sumResidual,
} from './stages/blocks/multiplier.js';
export { blockState, type BlockState } from './stages/blocks/state.js';
export { blockSolvers, predict, sweep } from './stages/blocks/sweep.js';
