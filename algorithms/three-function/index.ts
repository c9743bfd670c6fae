export {
  dualForwardBackward,
  primalDualForwardBackward,
  dualThreeOperator,
  primalDualThreeOperator,
} from './framework.js';
export { pdfp, condatVu, pd3o, tangWuZhu, davisYin } from './one-step.js';
