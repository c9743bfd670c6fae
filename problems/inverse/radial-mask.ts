import type { ShapedArray } from '../../core/contracts/arrays.js';
import { z } from '../../core/schema.js';
import { validate } from '../../core/validate.js';

const schema = z.strictObject({
  size: z.int().min(2),
  lines: z.int().positive(),
  centred: z.boolean().default(false),
});

/**
 * A size × size mask of k-space that is 1 along evenly turned lines through frequency 0, which comes first unless
 * `centred`.
 *
 * @example mriReconstruct({ kspace, mask: radialMask({ size: 256, lines: 17 }) })
 */
export function radialMask(options: {
  size: number;
  lines: number;
  centred?: boolean;
}): ShapedArray & { data: Float64Array } {
  const { size, lines, centred } = validate(schema, options, 'radialMask');
  const data = new Float64Array(size * size);
  const reach = (size - 1) >> 1;
  // Halves round away from 0, so that the mask has the opposite of each of its frequencies.
  const position = (frequency: number): number =>
    (Math.sign(frequency) * Math.round(Math.abs(frequency)) + size + (centred ? size >> 1 : 0)) % size;
  for (let line = 0; line < lines; line++) {
    const slope = Math.tan((line * Math.PI) / lines);
    for (let t = -reach; t <= reach; t++) {
      const [row, column] = Math.abs(slope) <= 1 ? [t * slope, t] : [t, t / slope];
      data[position(row) * size + position(column)] = 1;
    }
  }
  return { data, shape: [size, size] };
}
