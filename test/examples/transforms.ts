const operator = (use, options, space) => ({ kind: 'operator', spec: { use, ...options }, ...space });
const lopsided = [
  [1, -2, 0.5],
  [3, 0.25, -1],
];
const binomial = [
  [1, 2, 1],
  [2, 4, 2],
  [1, 2, 1],
];
const long = Array.from({ length: 90 }, (_, i) => Math.sin(i * i + 1));

export default [
  operator('fft', {}, { shape: [7] }),
  operator('fft', {}, { shape: [4, 3], complex: true }),
  operator('fft', {}, { shape: [3, 4, 2], channels: true }),
  operator('fft', { inverse: true }, { shape: [6] }),
  operator('fft', { inverse: true }, { shape: [5], complex: true }),
  operator('dct', {}, { shape: [5, 4] }),
  operator('dct', { inverse: true }, { shape: [7], complex: true }),
  operator('hadamard', {}, { shape: [8] }),
  operator('hadamard', {}, { shape: [2, 4, 3], channels: true, complex: true }),
  operator('wavelet', {}, { shape: [5, 6] }),
  operator('wavelet', { family: 'db3', levels: 2 }, { shape: [13], complex: true }),
  operator('wavelet', { decimated: false }, { shape: [3, 4, 2], channels: true }),
  operator('wavelet', { family: 'db2', levels: 3, decimated: false }, { shape: [11] }),
  operator('gabor', {}, { shape: [7] }),
  operator('gabor', { window: 4, hop: 3 }, { shape: [11, 2], channels: true, complex: true }),
  operator('convolution', { kernel: lopsided }, { shape: [5, 4] }),
  operator('convolution', { kernel: lopsided, edges: 'zero' }, { shape: [1, 7] }),
  operator('convolution', { kernel: lopsided, edges: 'reflect' }, { shape: [3, 4], complex: true }),
  operator('convolution', { kernel: binomial, edges: 'reflect' }, { shape: [4, 5, 2], channels: true }),
  operator('convolution', { kernel: [1, 2, 1], edges: 'zero' }, { shape: [17] }),
  operator('convolution', { kernel: long, edges: 'reflect' }, { shape: [11] }),
  operator(
    'convolution',
    { kernel: { data: [1, 2, -1, 0.5], shape: [2], complex: true } },
    { shape: [7], complex: true },
  ),
];
