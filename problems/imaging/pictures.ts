// The public functions of imaging that are not problems.
export { toImageData, type ImageDataLike, type ImageInput } from './image.js';
export { psnr, ssim } from './metrics.js';
export { sheppLogan } from './phantom.js';
