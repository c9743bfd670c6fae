export { fista } from './fista.js';
export { forwardBackward } from './forward-backward.js';
