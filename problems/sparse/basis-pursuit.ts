import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import type { PosedProblem } from '../../core/contracts/problem.js';
import { option, z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { readSystem } from '../../plugins/losses/data.js';
import { defineProblemWith } from '../define.js';

export interface BasisPursuitFields {
  /** With a synthesis transform: the sparse α of x = Wα. */
  readonly coefficients?: Float64Array;
}

/** Past this order, factorising AA* costs more than the iterations that exact projections save. */
export const LARGEST_FACTORED = 3000;

function projectsCheaply({ properties, matrix }: Operator): boolean {
  return (
    properties?.orthogonalRows !== undefined ||
    (matrix !== undefined && Math.min(matrix.rows, matrix.columns) <= LARGEST_FACTORED)
  );
}

/** The events and starts of a problem whose variable is the α of x = Wα. */
function throughSynthesis(
  synthesis: Operator,
  context: Context,
): Pick<PosedProblem, 'present' | 'variableOf'> {
  return {
    present(coefficients) {
      const x = new Float64Array(synthesis.range.size);
      synthesis.apply(x, coefficients);
      return { x, shape: synthesis.range.shape, complex: synthesis.range.complex || undefined, coefficients };
    },
    variableOf(x, event) {
      const { coefficients } = (event ?? {}) as BasisPursuitFields;
      if (coefficients || x.length !== synthesis.range.size) return coefficients ?? x;
      const analysed = context.allocate(synthesis.domain.size);
      synthesis.adjoint(analysed, x);
      return analysed;
    },
  };
}

/**
 * Minimises ‖x‖₁ subject to ‖Ax − b‖ ≤ σ. With `analysis` W it minimises ‖Wx‖₁; with `synthesis` it seeks the
 * x = W*α whose ‖α‖₁ is least. Both take the transform from signals to coefficients, such as 'dct'.
 *
 * @example const { x } = await basisPursuit({ A: [[1, 2]], b: [2] }).solve(); // x = [0, 1]
 */
export const basisPursuit = defineProblemWith<BasisPursuitFields>()({
  name: 'basis-pursuit',
  summary: 'The sparsest explanation: ‖x‖₁ subject to ‖Ax − b‖ ≤ σ.',
  options: z
    .strictObject({
      A: option.operator().describe('the measurement matrix or operator'),
      b: option.array('vector').describe('the measurements'),
      sigma: z.number().nonnegative().default(0).describe('the largest norm of the residual'),
      analysis: option.operator().optional().describe('a transform W: minimise ‖Wx‖₁'),
      synthesis: option.operator().optional().describe('a transform W: minimise ‖α‖₁ for x = W*α'),
    })
    .refine(
      ({ analysis, synthesis }) => analysis === undefined || synthesis === undefined,
      'give analysis or synthesis, not both',
    ),
  create({ A, b, sigma, analysis, synthesis }, context) {
    const { operator: measure, target } = readSystem(A, b, context);
    const centre = { ...target.space, data: target.data };
    const fn = sigma === 0 ? builtIn('point', { at: centre }) : builtIn('l2-ball', { centre, radius: sigma });
    if (analysis !== undefined)
      return {
        problem: {
          composite: [
            { fn, operator: measure },
            { fn: builtIn('l1'), operator: analysis },
          ],
        },
      };

    const frame =
      synthesis === undefined
        ? undefined
        : context.operator(
            builtIn('adjoint', { operator: context.operator(synthesis, measure.domain) }),
            null,
          );
    const operator = frame
      ? context.operator(builtIn('compose', { operators: [measure, frame] }), frame.domain)
      : measure;
    return {
      problem: { regularizer: builtIn('l1'), composite: [{ fn, operator }] },
      algorithm: builtIn(projectsCheaply(operator) ? 'relaxed-admm' : 'chambolle-pock'),
      ...(frame && throughSynthesis(frame, context)),
    };
  },
});
