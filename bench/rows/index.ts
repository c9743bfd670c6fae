import { imageRows } from './images.js';
import { iterationRows } from './iterations.js';
import { kernelRows } from './kernels.js';
import { regressionRows } from './regression.js';

export const rows = [...regressionRows, ...imageRows, ...iterationRows, ...kernelRows];
