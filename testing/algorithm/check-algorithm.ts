import type { Spec } from '../../core/contracts/plugin.js';
import { z } from '../../core/schema.js';
import { parseSpec } from '../../core/spec.js';
import { validate } from '../../core/validate.js';
import { conclude, failureOf, type Failure } from '../failure.js';
import { sharedOptions, type CheckOptions } from '../sandbox.js';
import { algorithmChecks, type AlgorithmChecks } from './checks.js';
import { families } from './families.js';
import { Trial } from './trial.js';

export interface AlgorithmCheckOptions extends Pick<CheckOptions, 'seed' | 'container'> {
  /** The checks to run, by the names that failures carry; all by default. */
  readonly checks?: readonly string[];
  /** The families of problems to offer, by the names that the result lists; all by default. */
  readonly families?: readonly string[];
}

/** Runs `checks` on each family that the algorithm accepts, and returns the names of those. */
export async function examine(
  name: string,
  algorithm: Spec,
  checks: AlgorithmChecks,
  options: AlgorithmCheckOptions,
): Promise<string[]> {
  const all = families();
  const namesOf = (record: object) => z.array(z.enum(Object.keys(record))).min(1);
  const schema = z.strictObject({ ...sharedOptions, checks: namesOf(checks), families: namesOf(all) });
  validate(schema.partial(), options, 'options');

  const accepted: string[] = [];
  const refusals = new Set<string>();
  const failures: Failure[] = [];
  for (const family of options.families ?? Object.keys(all)) {
    const trial = new Trial(all[family], { algorithm, container: options.container }, options.seed ?? 1);
    const refusal = trial.refusal();
    if (refusal !== undefined) {
      refusals.add(refusal);
      continue;
    }
    accepted.push(family);
    for (const check of options.checks ?? Object.keys(checks)) {
      const before = failures.length;
      await checks[check](trial).catch((error: unknown) => failures.push(failureOf(check, error, family)));
      // The other checks would only repeat this failure.
      if (check === 'optimum' && failures.length > before) break;
    }
  }
  if (accepted.length === 0)
    failures.push({ check: 'accepts', message: `it refuses every problem: ${[...refusals].join(' ')}` });
  conclude(`'${name}'`, failures);
  return accepted;
}

/**
 * Runs an algorithm on small problems with known optima, and resolves to the families that it accepted. It may
 * refuse a family with a `PluginError` that says what it "needs", but not all of them. On the others it must
 * converge in any units and on degenerate data, report true gaps, stall at tolerance 0, report NaN, and resume
 * exactly from a checkpoint.
 *
 * @example it('my-admm conforms', () => checkAlgorithm(myAdmm({ penalty: 2 })));
 */
export async function checkAlgorithm(
  algorithm: Spec,
  options: AlgorithmCheckOptions = {},
): Promise<string[]> {
  return examine(parseSpec(algorithm).name, algorithm, algorithmChecks, options);
}
