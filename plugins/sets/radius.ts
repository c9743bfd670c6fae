import { z } from '../../core/schema.js';

/** The option that every ball has. */
export const radiusOption = z.number().nonnegative().default(1).describe('the radius; 0 is allowed');
