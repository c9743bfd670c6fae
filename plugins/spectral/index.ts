export { logDet } from './log-det.js';
export { nuclear } from './nuclear.js';
export { nuclearBall } from './nuclear-ball.js';
export { psdCone } from './psd-cone.js';
export { rankBall } from './rank-ball.js';
export { spectral } from './spectral.js';
