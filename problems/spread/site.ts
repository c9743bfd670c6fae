// Where a problem keeps the one matrix that workers may divide among them.
import type { Job } from '../../core/contracts/options.js';
import type { CompositeProblem } from '../../core/contracts/problem.js';
import { isPlainObject, isSpec, parseSpec, withFields } from '../../core/spec.js';

export interface Site {
  readonly matrix: unknown;
  /** The problem with an operator in the matrix's place. */
  replace(operator: unknown): Job['problem'];
}

/** The ready-made problems that use their A as it is. */
const PLAIN_USERS = [
  'lasso',
  'elastic-net',
  'sparse-logistic',
  'group-lasso',
  'regularization-path',
  'basis-pursuit',
];

/** Options with which a problem builds another operator from its A. */
const REBUILDING = ['intercept', 'standardize', 'analysis', 'synthesis'];

function isComplex(value: unknown): boolean {
  return isPlainObject(value) && (value.complex === true || Object.values(value).some(isComplex));
}

/** A real problem's only operator: the `A` of a ready-made problem or of a loss, or that of a composite term. */
export function siteOf(problem: Job['problem']): Site | undefined {
  if (isComplex(problem)) return undefined;
  if (isSpec(problem)) {
    const { name, options } = parseSpec(problem);
    if (!PLAIN_USERS.includes(name) || REBUILDING.some((key) => options[key])) return undefined;
    return { matrix: options.A, replace: (A) => withFields(problem, { A }) };
  }
  const { smooth, composite = [] } = problem as CompositeProblem;
  if (!Array.isArray(composite) || composite.length + Number(smooth !== undefined) !== 1) return undefined;
  if (isPlainObject(smooth))
    return {
      matrix: (smooth as { A?: unknown }).A,
      replace: (A) => ({ ...problem, smooth: withFields(smooth, { A }) }),
    };
  const term: unknown = composite[0];
  if (!isPlainObject(term) || isComplex(term)) return undefined;
  return {
    matrix: term.operator,
    replace: (operator) => ({ ...problem, composite: [{ ...term, operator }] }) as Job['problem'],
  };
}
