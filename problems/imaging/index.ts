export { deblur } from './deblur.js';
export { tvDenoise } from './tv-denoise.js';
