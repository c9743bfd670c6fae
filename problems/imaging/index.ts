export { ctReconstruct } from './ct-reconstruct.js';
export { deblur } from './deblur.js';
export { fusedLasso } from './fused-lasso.js';
export { impulseDenoise } from './impulse-denoise.js';
export { inpaint } from './inpaint.js';
export { superResolve } from './super-resolve.js';
export { tvDenoise } from './tv-denoise.js';
