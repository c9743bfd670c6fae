export { convolution } from './convolution.js';
export { dct } from './dct.js';
export { fft } from './fft.js';
export { gabor } from './gabor.js';
export { hadamard } from './hadamard.js';
export { wavelet } from './wavelet.js';
