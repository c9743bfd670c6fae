import { z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import type { SpectralTerm } from '../../plugins/spectral/singular-values.js';
import { defineProblemWith } from '../define.js';
import { misfitFields, misfitOf, oneMisfit } from '../inverse/misfit.js';
import { MATRIX_TOLERANCE, observedFields, readObserved } from './observed.js';

export interface MatrixCompletionFields {
  readonly rank: number;
}

/**
 * Fills in the missing entries: minimises ‖X‖_* subject to ‖X − M‖ ≤ σ, or with `lambda`, ½‖X − M‖² + λ‖X‖_*. The
 * distance counts only the observed entries.
 *
 * @example const { x } = await matrixCompletion({ M: [[1, 2], [2, NaN]] }).solve(); // x = [1, 2, 2, 1]
 */
export const matrixCompletion = defineProblemWith<MatrixCompletionFields>()({
  name: 'matrix-completion',
  summary: 'The missing entries of a matrix of low rank: ‖X‖_* subject to X = M where M is known.',
  options: z.strictObject({ ...observedFields, ...misfitFields }).refine(...oneMisfit),
  create(given, context) {
    const { lambda } = given;
    const { space, shape, data, mask } = readObserved(given, context);
    const operator = context.operator(
      mask ? builtIn('select', { mask: { data: mask, shape: space.shape } }) : builtIn('identity'),
      space,
    );
    const b = context.allocate(operator.range.size);
    operator.apply(b, data);
    const regularizer = context.term(builtIn('nuclear', { weight: lambda }), space) as SpectralTerm;
    return {
      problem: lambda
        ? { smooth: builtIn('least-squares', { A: operator, b }), regularizer }
        : { regularizer, composite: [{ fn: misfitOf(given, b), operator }] },
      algorithm: builtIn(lambda ? 'fista' : 'chambolle-pock'),
      tolerance: MATRIX_TOLERANCE,
      present: (x) => ({ shape: [...shape], rank: regularizer.rank(x) }),
    };
  },
});
