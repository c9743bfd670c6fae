import { z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { defineProblemWith } from '../define.js';
import { shaped } from '../imaging/image.js';
import { decompositionCertificate } from './decomposition.js';
import { MATRIX_TOLERANCE, observedFields, readObserved } from './observed.js';
import { splitFields, splitOf, type SplitFields } from './split.js';

/**
 * Minimises ‖L‖_* + λ‖S‖₁ subject to L + S = M, or with `sigma`, ‖L + S − M‖ ≤ σ, on the observed entries. x is L, in
 * M's shape. The blocks are L, S and, with `sigma`, the noise. Candès, Li, Ma and Wright, "Robust principal component
 * analysis?".
 *
 * @example const { lowRank: background, sparse: movers, rank } = await robustPca({ M: frames }).solve();
 */
export const robustPca = defineProblemWith<SplitFields>()({
  name: 'robust-pca',
  summary: 'Low rank plus sparse: ‖L‖_* + λ‖S‖₁ subject to L + S = M.',
  options: z.strictObject({
    ...observedFields,
    ...splitFields,
    sigma: z.number().nonnegative().optional().describe('the largest norm of the noise, M − L − S'),
  }),
  create(given, context) {
    const { vector } = context;
    const { sigma } = given;
    const observed = readObserved(given, context);
    const { space, shape, data, mask } = observed;
    const { size } = space;
    const { lambda, norms, lowRank, sparse, algorithm } = splitOf(observed, given, context);
    const noise = sigma === undefined ? [] : [builtIn('l2-ball', { radius: sigma, mask })];
    const blocks = [lowRank, sparse, ...noise].map((fn) => ({ fn }));
    return {
      problem: { blocks, rhs: shaped(observed) },
      algorithm: algorithm(blocks.length),
      tolerance: MATRIX_TOLERANCE,
      ...(norms && decompositionCertificate(observed, { lambda, sigma }, lowRank, context)),
      present(point) {
        const [x, outliers] = [point.slice(0, size), point.slice(size, 2 * size)];
        if (mask) vector.multiply(outliers, outliers, mask);
        return { x, shape: [...shape], lowRank: x, sparse: outliers, rank: lowRank.rank(x) };
      },
      variableOf(x) {
        if (x.length !== size) throw context.invalid(`the start has ${x.length} values, but M has ${size}.`);
        const variable = context.allocate(blocks.length * size);
        variable.set(x);
        vector.combine(variable.subarray(size, 2 * size), 1, data, -1, x);
        return variable;
      },
    };
  },
});
