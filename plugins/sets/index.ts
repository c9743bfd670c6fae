export { box } from './box.js';
export { l2Ball } from './l2-ball.js';
export { nonnegative } from './nonnegative.js';
export { point } from './point.js';
