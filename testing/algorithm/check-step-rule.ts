import type { Spec } from '../../core/contracts/plugin.js';
import type { StepView } from '../../core/contracts/rules.js';
import { defineStepRule } from '../../core/define.js';
import { builtIn, parseSpec } from '../../core/spec.js';
import { ensure } from '../failure.js';
import { identical } from '../vectors.js';
import { examine, type AlgorithmCheckOptions } from './check-algorithm.js';
import { algorithmChecks } from './checks.js';
import type { Trial } from './trial.js';

function leavingAlone<Result>(name: string, view: StepView, call: () => Result): Result {
  const points = (): number[] => [...view.current.x, ...view.previous.x, ...view.base.x];
  const before = points();
  const result = call();
  ensure(identical(before, points()), `${name} changed the iterates`, { before, after: points() });
  return result;
}

/** The proximal gradient method with the rule held to its contract. A line search starts `stretch` times too long. */
function descentWith(spec: Spec, stretch: number): Spec {
  const step = defineStepRule({
    name: parseSpec(spec).name,
    create(_, context, subject) {
      const rule = context.plugin('step', spec, subject);
      return {
        propose(view) {
          const { iteration } = view;
          const step = leavingAlone('propose', view, () => rule.propose(view));
          ensure(step > 0 && step < Infinity, 'propose must return a positive number', { step, iteration });
          return iteration === 0 && rule.revise ? stretch * step : step;
        },
        revise:
          rule.revise &&
          ((view) => {
            const { step: tried, iteration } = view;
            const step = leavingAlone('revise', view, () => rule.revise!(view));
            const complaint = 'revise must return a shorter positive step, or nothing';
            ensure(step === undefined || (step > 0 && step < tried), complaint, { step, tried, iteration });
            return step;
          }),
      };
    },
  });
  return builtIn('forward-backward', { step });
}

/**
 * Checks a step rule inside the proximal gradient method, with the checks of `checkAlgorithm`. Its steps must be
 * positive, each revision shorter than the last, and a line search must recover from a start 1000 times too long.
 *
 * @example it('halving conforms', () => checkStepRule(halving()));
 */
export async function checkStepRule(rule: Spec, options: AlgorithmCheckOptions = {}): Promise<void> {
  const recovery = async (trial: Trial): Promise<void> => {
    await trial.solved('started 1000 times too long', { algorithm: descentWith(rule, 1000) });
  };
  // What becomes of NaN is the algorithm's doing, and a rule may well answer NaN with NaN.
  const { divergence, ...checks } = algorithmChecks;
  const families = options.families ?? ['lasso', 'smooth'];
  await examine(
    parseSpec(rule).name,
    descentWith(rule, 1),
    { ...checks, recovery },
    { ...options, families },
  );
}
