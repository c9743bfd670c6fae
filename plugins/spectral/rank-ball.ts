import { defineProx } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { MatrixLayout, ROUNDING, shapeOption } from './matrix-layout.js';
import { SingularValues } from './singular-values.js';
import { accuracyOption, methodOption } from './thresholding/thresholding.js';

/**
 * The matrices of rank at most `rank`, a set that is not convex. The projection truncates the SVD.
 *
 * @example prox(rankBall({ rank: 1 }), [[3, 0], [0, 2]]); // [3, 0, 0, 0]
 */
export const rankBall = defineProx({
  name: 'rank-ball',
  summary: 'The matrices of at most a given rank',
  options: z.strictObject({
    rank: z.int().nonnegative().describe('the largest rank allowed'),
    shape: shapeOption,
    method: methodOption,
    accuracy: accuracyOption,
  }),
  properties: { convex: false, set: true, complex: true },
  create({ rank, shape, ...settings }, context) {
    const singular = new SingularValues(
      context,
      new MatrixLayout(context, shape),
      settings,
      (out, values) => {
        out.set(values);
        out.fill(0, rank);
      },
    );
    return singular.term({
      value(x) {
        const values = singular.of(x);
        return (values.at(rank) ?? 0) <= ROUNDING * values[0] ? 0 : Infinity;
      },
    });
  },
});
