import { createDecompositions, type Decompositions } from '../kernels/decompositions/decompositions.js';
import { defineService } from './services.js';

/** Matrix products, QR, symmetric eigenvalues and the SVD. */
export const DECOMPOSITIONS = defineService<Decompositions>('decompositions', createDecompositions);
