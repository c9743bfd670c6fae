import type { IterateEvent } from '../../core/contracts/events.js';
import type { SolveOptions } from '../../core/contracts/options.js';
import { defineStoppingRule } from '../../core/define.js';
import { DivergenceError } from '../../core/errors.js';
import { builtIn } from '../../core/spec.js';
import { Breach, ensure, ensureClose, failureOf } from '../failure.js';
import { distance, identical, norm } from '../vectors.js';
import type { Units } from './case.js';
import { Poison } from './poison.js';
import { ensureAccurate, ensureHonest, ensureSolved, type Trial } from './trial.js';

/** After this many events, only some are looked at, since a slow method may make 100,000. */
const WATCHED = 300;
const POISONED_AFTER = 3;

const OTHER_UNITS: Readonly<Record<string, Partial<Units>>> = {
  'x in units of 1e-9': { x: 1e-9 },
  'x in units of 1e9': { x: 1e9 },
  'the matrix times 1e-3': { operator: 1e-3 },
  'the matrix times 1e3': { operator: 1e3 },
  'the objective times 42': { weight: 42 },
};

const exactly = (maxIterations: number): SolveOptions => ({
  stop: builtIn('any', { rules: [] }),
  maxIterations,
});

/** Every number inside a value, in a fixed order. */
function numbersIn(value: unknown): number[] {
  if (typeof value === 'number') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(numbersIn) : [];
}

function ensureSameEnd(complaint: string, event: IterateEvent, expected: IterateEvent): void {
  for (const field of ['iteration', 'x', 'multiplier', 'counts'] as const) {
    const [found, wanted] = [event, expected].map((one) => numbersIn(one[field]));
    const evidence = { found, expected: wanted, distance: distance(found, wanted) };
    ensure(identical(found, wanted), `${complaint} changes ${field}`, evidence);
  }
  ensure(event.status === expected.status, `${complaint} changes the status`, {
    found: event.status,
    expected: expected.status,
  });
}

/** Makes every run, so that one failure does not hide the next. */
async function each<Item>(
  items: Readonly<Record<string, Item>>,
  run: (label: string, item: Item) => Promise<unknown>,
): Promise<void> {
  const messages: string[] = [];
  for (const [label, item] of Object.entries(items))
    await run(label, item).catch((error: unknown) => messages.push(failureOf('', error).message));
  if (messages.length > 0) throw new Breach(messages.join('\n    and '));
}

async function optimum(trial: Trial): Promise<void> {
  ensureSolved(trial.case, await trial.baseline());
}

async function events(trial: Trial): Promise<void> {
  const kept: { event: IterateEvent; numbers: number[] }[] = [];
  const last = await trial.run({}, trial.case, (event) => {
    if (event.iteration > WATCHED && event.iteration % 50 !== 0) return;
    ensureHonest(trial.case, event);
    kept.push({ event, numbers: numbersIn(event) });
  });
  for (const { event, numbers } of kept)
    ensure(identical(numbersIn(event), numbers), 'an event changed later', { iteration: event.iteration });
  ensureSameEnd('emitting every iteration', last, await trial.baseline());
  ensureSameEnd(
    'emitting every third',
    await trial.run({ emit: { every: 3 } }, trial.case, () => undefined),
    last,
  );
}

async function limit(trial: Trial): Promise<void> {
  const { iteration: needed, status: ending } = await trial.baseline();
  for (const maxIterations of new Set([0, 1, Math.max(needed - 1, 0), needed])) {
    const last = await trial.run({ maxIterations });
    const { status, iteration } = last;
    ensureHonest(trial.case, last);
    const expected = maxIterations < needed ? ['max-iterations', 'converged'] : [ending];
    const evidence = { maxIterations, iteration, status, expected };
    ensure(
      expected.includes(status) && iteration <= maxIterations,
      'the run ends wrongly at its limit',
      evidence,
    );
  }
}

async function inputs(trial: Trial): Promise<void> {
  const posed = trial.posed();
  const start = Float64Array.from(posed.solution, (_, i) => Math.abs(Math.sin(i + 1)));
  const before = numbersIn([posed.problem, start]);
  await trial.solved('from a start far away', { start }, posed);
  const after = numbersIn([posed.problem, start]);
  ensure(identical(before, after), 'the run changed the data or the start', { before, after });
}

const units = (trial: Trial): Promise<void> =>
  each(OTHER_UNITS, (label, other) => trial.solved(`with ${label}`, {}, trial.posed(other)));

const edges = (trial: Trial): Promise<void> =>
  each(trial.family.edges ?? {}, async (label, pose) => {
    const posed = trial.posed({}, pose);
    if (trial.refusal(posed) === undefined) await trial.solved(`with ${label}`, {}, posed);
  });

/** Ample for anything that should take about as long as the plain run did. */
const ampleAfter = ({ iteration }: IterateEvent): number => Math.min(1000 + 5 * iteration, 100_000);

async function start(trial: Trial): Promise<void> {
  const last = await trial.baseline();
  const maxIterations = ampleAfter(last);
  const { iteration } = await trial.solved('from the solution', {
    start: trial.case.solution,
    maxIterations,
  });
  if (trial.family.selfCertifying)
    ensure(iteration <= 1, 'started at the solution, the run does not stop at once', { iteration });
  await trial.solved('from its own last event', { start: last, maxIterations });
}

async function stall(trial: Trial): Promise<void> {
  const { solution } = trial.case;
  const maxIterations = ampleAfter(await trial.baseline());
  let last = await trial.run({ tolerance: 0, maxIterations });
  // A sublinear method may still be improving at the cap; one that has reached rounding has no such excuse.
  const exhausted = distance(Array.from(last.x), solution) <= 1e-14 * norm(solution);
  if (exhausted && last.status === 'max-iterations')
    last = await trial.run({ tolerance: 0, maxIterations: 4 * maxIterations });
  const { status, iteration, residuals } = last;
  const complaint = "with tolerance 0 the run should end 'stalled'";
  ensure(status === 'stalled' || (status === 'max-iterations' && !exhausted), complaint, {
    status,
    iteration,
    ...residuals,
  });
  ensureAccurate(trial.case, last);
  ensureAccurate(trial.case, await trial.run(exactly(Math.min(2 * iteration, maxIterations))));
}

async function divergence(trial: Trial): Promise<void> {
  for (const poison of [new Poison(false), new Poison(true)]) {
    const stop = defineStoppingRule({
      name: 'poisoning',
      create: () => ({
        done({ iteration }) {
          poison.active = iteration >= POISONED_AFTER;
          return false;
        },
      }),
    });
    const outcome = await trial
      .run({ stop, maxIterations: 100 }, trial.posed({ wrap: poison.wrap }))
      .then(({ status }) => `the status '${status}'`)
      .catch((error: unknown) => error);
    if (!poison.delivered && !poison.inValue && typeof outcome === 'string') continue;
    const complaint = `NaN from a plugin after iteration ${POISONED_AFTER} should end in a DivergenceError with the iteration`;
    return ensure(outcome instanceof DivergenceError && outcome.iteration >= POISONED_AFTER, complaint, {
      outcome,
    });
  }
}

async function checkpoint(trial: Trial): Promise<void> {
  // The early break is for methods that have nothing left to do after 20 iterations.
  for (const steps of [20, 3]) {
    let resume: Uint8Array | undefined;
    await trial.run({ ...exactly(steps), checkpoint: { save: (bytes) => (resume = bytes) } });
    const resumed = await trial.run({ ...exactly(2 * steps), resume });
    ensureSameEnd(
      `a checkpoint after ${steps} of ${2 * steps} iterations`,
      resumed,
      await trial.run(exactly(2 * steps)),
    );
  }
}

async function backend(trial: Trial): Promise<void> {
  await trial.solved('on the plain backend', { backend: 'plain' });
  const [plain, simd] = [await trial.run({ ...exactly(3), backend: 'plain' }), await trial.run(exactly(3))];
  ensureClose(
    'the backends disagree after 3 iterations',
    { plain: Array.from(plain.x), simd: Array.from(simd.x) },
    {},
    { tolerance: 1e-7, floor: norm(trial.case.solution) },
  );
}

export type AlgorithmChecks = Readonly<Record<string, (trial: Trial) => Promise<void>>>;

export const algorithmChecks: AlgorithmChecks = {
  optimum,
  events,
  limit,
  inputs,
  units,
  edges,
  start,
  stall,
  divergence,
  checkpoint,
  backend,
};
