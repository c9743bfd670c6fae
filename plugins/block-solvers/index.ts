export { automaticStep } from './automatic.js';
export { exact } from './exact.js';
export { gradientStep } from './gradient.js';
export { inexact } from './inexact.js';
export { linearizedStep } from './linearized.js';
export { metric } from './metric.js';
