import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import type { Spec } from '../../core/contracts/plugin.js';
import type { LinearSolver } from '../../core/contracts/solvers.js';
import type { TermProperties } from '../../core/contracts/term.js';
import { option } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';

export const solverOption = option
  .spec('linear-solver')
  .optional()
  .describe("the linear solver behind the prox; chosen from the operator's structure by default");

/** A solver for shift·I + weight·M, where M is A*A, or A itself when `symmetric`. */
export function solverFor(
  part: { operator: Operator; symmetric?: boolean },
  spec: Spec | undefined,
  context: Context,
): LinearSolver {
  const space = part.operator.domain;
  return context.plugin('linear-solver', spec ?? builtIn('automatic'), { space, parts: [part] }, space);
}

/** The accuracy of a prox that is one solve. */
export function accuracyOf({ tolerance }: LinearSolver): TermProperties {
  return tolerance === undefined ? {} : { accuracy: 'iterative', tolerance };
}
