import { pipe } from 'rxjs';
import { defineAlgorithm } from '../../core/algorithm.js';
import { option, z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { repeatWhile, when } from '../stages/control.js';
import { extrapolateSweeps, solveOnSupport } from '../stages/coordinate/accelerate.js';
import { adoptSolution, modelLoss, sweepCoordinates } from '../stages/coordinate/model.js';
import { WorkingSetState } from '../stages/coordinate/state.js';
import { chooseWorkingSet, surveyColumns } from '../stages/coordinate/working-set.js';

const unsolved = ({ inner }: WorkingSetState): boolean => inner.change > inner.target;

/**
 * Coordinate descent on a small set of columns that grows until the duality gap closes, with Anderson
 * extrapolation, exact solves on the support and gap-safe screening. For a loss other than least squares,
 * each iteration is a proximal Newton step.
 *
 * @example sparseLogistic(data, { algorithm: workingSet({ size: 20 }) })
 */
export const workingSet = defineAlgorithm({
  name: 'working-set',
  summary:
    'Coordinate descent on working sets, with extrapolation and screening; the default for regressions.',
  options: z.strictObject({
    size: z
      .int()
      .positive()
      .optional()
      .describe('the smallest working set; 50 for least squares and otherwise 100 by default'),
    sweeps: z.int().positive().default(200).describe('the most sweeps in one iteration'),
    extrapolation: option
      .spec('momentum')
      .optional()
      .describe("how sweeps are extrapolated; 'anderson' by default"),
  }),
  needs: { smooth: ['columns'], regularizer: ['elastic-net'] },
  state: (context, setting) => new WorkingSetState(context, setting),
  stages: ({ size, sweeps, extrapolation = builtIn('anderson') }, state) => {
    const anderson = extrapolateSweeps(state, extrapolation);
    const sweep = pipe(sweepCoordinates(state), when(unsolved, pipe(anderson.step, solveOnSupport(state))));
    return {
      // A Newton iteration costs more, so fewer and larger ones pay.
      choose: chooseWorkingSet(state, size ?? (state.quadratic ? 50 : 100)),
      model: pipe(modelLoss<WorkingSetState>(), anderson.begin),
      solve: repeatWhile(sweep, (_, passes) => passes < sweeps && unsolved(state)),
      adopt: adoptSolution(),
      survey: surveyColumns(state),
    };
  },
});
