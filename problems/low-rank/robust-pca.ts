import { z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { defineProblemWith } from '../define.js';
import { decompositionCertificate } from './decomposition.js';
import { MATRIX_TOLERANCE, observedFields, rankPenalty, readObserved, shaped } from './observed.js';

export interface RobustPcaFields {
  readonly lowRank: Float64Array;
  readonly sparse: Float64Array;
  readonly rank: number;
}

export const robustPca = defineProblemWith<RobustPcaFields>()({
  name: 'robust-pca',
  summary: 'Low rank plus sparse: ‖L‖_* + λ‖S‖₁ subject to L + S = M.',
  options: z.strictObject({
    ...observedFields,
    lambda: z.number().positive().optional().describe('the weight λ of S; 1/√(the longer side) by default'),
    sigma: z.number().nonnegative().optional().describe('the largest norm of the noise, M − L − S'),
  }),
  create({ sigma, ...given }, context) {
    const observed = readObserved(given, context);
    const { space, shape, data, mask } = observed;
    const { size } = space;
    const lambda = given.lambda ?? Math.max(...space.shape) ** -0.5;
    const lowRank = rankPenalty(space, {}, context);
    const weights = mask && shaped(mask, space);
    const fns = sigma === undefined
      ? [lowRank, builtIn('l1', { weight: lambda, weights })]
      : [lowRank, builtIn('l1', { weight: lambda }), builtIn('l2-ball', { radius: sigma, mask: weights })];
    return {
      problem: { blocks: fns.map((fn) => ({ fn })), rhs: shaped(data, space) },
      tolerance: MATRIX_TOLERANCE,
      ...decompositionCertificate(observed, { lambda, sigma }, lowRank, context),
      present(point) {
        const x = point.slice(0, size);
        const sparse = point.slice(size, 2 * size);
        if (mask) context.vector.multiply(sparse, sparse, mask);
        return { x, shape: [...shape], lowRank: x, sparse, rank: lowRank.rank(x) };
      },
    };
  },
});
