import { nameOf } from '../../core/context/adopt.js';
import type { TermInput } from '../../core/contracts/term.js';
import { spaceOf, spaceText } from '../../core/space.js';
import { conclude, failureOf, runChecks, type Failure } from '../failure.js';
import { Sandbox, type CheckOptions } from '../sandbox.js';
import { claimChecks } from './claims.js';
import { conjugateChecks } from './conjugate.js';
import { derivativeChecks } from './derivatives.js';
import { proxChecks, waitingSafety } from './prox.js';
import { outerOf, structureChecks } from './structure.js';
import { Subject } from './subject.js';

const checks = { ...proxChecks, ...claimChecks, ...derivativeChecks, ...conjugateChecks, ...structureChecks };

const placeOf = ({ space }: Subject): string => `on ${spaceText(space)} values`;

function subjectsOf(input: TermInput, sandbox: Sandbox): Subject[] {
  const { context } = sandbox;
  const instances = sandbox.instances(
    (space) => context.term(input, space),
    (term) => term.space,
  );
  return instances.flatMap(({ instance, space, free }) => {
    const subject = new Subject(sandbox, instance, space);
    if (!free || !subject.claims.complex || sandbox.options.complex !== undefined) return [subject];
    const complex = spaceOf(space.shape, { ...space, complex: true });
    return [subject, new Subject(sandbox, context.term(input, complex), complex)];
  });
}

/** Algorithms use the outer function of a composed term directly, so it is checked too. */
function failuresOf(subject: Subject | undefined, where: string): Failure[] {
  if (!subject) return [];
  return [
    ...runChecks(checks, subject, where),
    ...failuresOf(outerOf(subject), `${where}, in composed.outer`),
  ];
}

async function waitingFailures(subjects: readonly Subject[]): Promise<Failure[]> {
  for (const subject of subjects) {
    try {
      await waitingSafety(subject);
    } catch (error) {
      return [failureOf('safety', error, placeOf(subject))];
    }
  }
  return [];
}

function checkTerm(
  input: TermInput,
  ability: 'prox' | 'gradient',
  options: CheckOptions,
): void | Promise<void> {
  const sandbox = new Sandbox(options);
  let waiting: Promise<Failure[]> | undefined;
  try {
    const subjects = subjectsOf(input, sandbox);
    const [{ term, claims }] = subjects;
    const name = `'${nameOf(term)}'`;
    if (!term[ability]) conclude(name, [{ check: ability, message: `it has no ${ability}` }]);
    if (claims.asynchronous) {
      waiting = waitingFailures(subjects).finally(() => sandbox.release());
      return waiting.then((failures) => conclude(name, failures));
    }
    for (const subject of subjects) conclude(name, failuresOf(subject, placeOf(subject)));
  } finally {
    if (!waiting) sandbox.release();
  }
}

/**
 * Checks a function that has a prox. It tries to beat the prox by minimising step·f(u) + ½‖u − x‖² directly, at
 * steps 0.1, 1 and 7, and tests every property and ability that the function declares. A heuristic prox need
 * not minimise. An asynchronous one is checked only for a finite answer, and makes the result a promise.
 *
 * @example it('clip conforms', () => checkProx(clip({ bound: 1 })));
 */
export function checkProx(input: TermInput, options: CheckOptions = {}): void | Promise<void> {
  return checkTerm(input, 'prox', options);
}

/**
 * Checks a differentiable function: its gradient against differences, and then all that `checkProx` does, for
 * whichever abilities it has.
 *
 * @example it('log-cosh conforms', () => checkSmooth(logCosh(), { shape: [5] }));
 */
export function checkSmooth(input: TermInput, options: CheckOptions = {}): void | Promise<void> {
  return checkTerm(input, 'gradient', options);
}
