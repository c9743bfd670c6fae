// Solves one problem with several algorithms in turn.
import type { Container } from 'inversify';
import type { Job } from '../core/contracts/options.js';
import type { Spec } from '../core/contracts/plugin.js';
import { DivergenceError, ProxflowError } from '../core/errors.js';
import { Registry } from '../core/registry/registry.js';
import { parseSpec } from '../core/spec.js';
import { listPlugins, minimize } from '../problems/index.js';
import type { Request } from './commands/problems.js';
import { fieldsOf } from './fields.js';
import type { SolverFlags } from './flags.js';
import { partitioned } from './inputs/options.js';
import { specOf, type Reading } from './inputs/values.js';
import type { Invocation } from './invocation.js';
import { writeAtomically } from './outputs/destination.js';
import { progressOn, PROGRESS_MS } from './outputs/progress.js';
import { columns, durationText, numberText } from './outputs/text.js';
import { nonzerosOf, withoutVectors } from './outputs/summary.js';
import { prepare } from './prepare.js';
import { interruptibly, solve, type Outcome, type Result } from './solve.js';
import { EXIT, tell, type Terminal } from './terminal.js';

export interface RaceFlags extends SolverFlags {
  readonly algorithms?: readonly string[];
  readonly report?: string;
  readonly json?: boolean;
}

interface Entrant {
  readonly label: string;
  readonly spec: Spec;
}

interface Lap {
  readonly label: string;
  readonly history: Outcome['history'];
  readonly last?: Result;
  readonly error?: ProxflowError;
}

const DEFAULT_LIMIT_MS = 10_000;
const HEADER = ['algorithm', 'status', 'objective', 'gap', 'non-zeros', 'iterations', 'products', 'time'];

async function entrantsOf(
  { algorithms }: RaceFlags,
  reading: Reading,
  container: Container,
): Promise<Entrant[]> {
  if (!algorithms) {
    return listPlugins({ kind: 'algorithm', container })
      .filter((definition) => !fieldsOf(definition)?.some(({ required }) => required))
      .map(({ name }) => ({ label: name, spec: name }));
  }
  const entrants = [];
  for (const label of algorithms.flatMap((text) => (/^\s*\{/.test(text) ? text : text.split(',')))) {
    const spec = await specOf(label.trim(), '--algorithms', reading);
    // A misspelt name is an error, and not a lost race.
    new Registry(container).find(['algorithm'], parseSpec(spec));
    entrants.push({ label: label.trim(), spec });
  }
  return entrants;
}

async function runLap(
  label: string,
  job: Job,
  plotted: boolean,
  files: Reading['files'],
  terminal: Terminal,
): Promise<Lap> {
  const progress = await progressOn(terminal, job.options, files, label);
  const emit = plotted ? { every: 1 } : progress ? { everyMs: PROGRESS_MS } : 'last';
  try {
    const { last, finals, status, history } = await solve({ ...job, options: { ...job.options, emit } }, [
      (event) => progress?.update(event),
    ]);
    const total = (part: (event: Result) => number): number =>
      finals.reduce((sum, event) => sum + part(event), 0);
    const counts = {
      operator: total((event) => event.counts.operator),
      adjoint: total((event) => event.counts.adjoint),
      prox: total((event) => event.counts.prox),
    };
    const [iteration, elapsedMs] = [total((event) => event.iteration), total((event) => event.elapsedMs)];
    return { label, history, last: { ...last, status, counts, iteration, elapsedMs } };
  } catch (error) {
    if (error instanceof ProxflowError) return { label, history: [], error };
    throw error;
  } finally {
    progress?.close();
  }
}

const statusOf = ({ last, error }: Lap): string =>
  last?.status ?? (error instanceof DivergenceError ? 'diverged' : 'refused');

/** Those that converged, fastest first; then the others, closest first. */
function ranked(laps: readonly Lap[]): Lap[] {
  const rank = ({ last }: Lap): number[] =>
    !last
      ? [2, 0]
      : last.status === 'converged'
        ? [0, last.elapsedMs]
        : [1, Math.max(last.residuals.optimality, last.residuals.feasibility)];
  return laps.toSorted(
    (first, second) => rank(first)[0] - rank(second)[0] || rank(first)[1] - rank(second)[1],
  );
}

function rowOf(lap: Lap): string[] {
  const { label, last } = lap;
  if (!last) return [label, statusOf(lap)];
  const { objective, gap, iteration, counts, elapsedMs } = last;
  const whole = [nonzerosOf(last), iteration, counts.operator + counts.adjoint].map(String);
  return [
    label,
    last.status,
    numberText(objective, 8),
    numberText(gap, 2),
    ...whole,
    durationText(elapsedMs),
  ];
}

export async function race(request: Request<RaceFlags>, invocation: Invocation): Promise<number> {
  const { flags, title } = request;
  const { terminal, container } = invocation;
  const {
    job,
    files,
    more: entrants,
  } = await prepare(request, [flags.report], invocation, (reading) => entrantsOf(flags, reading, container));
  // A fault in the data is reported once, and not as a refusal by each algorithm.
  minimize(job.problem, { ...job.options, algorithm: undefined }).describe();

  const { timeLimitMs = DEFAULT_LIMIT_MS } = job.options;
  if (!flags.algorithms) {
    const plan = `Trying ${entrants.length} algorithms for up to ${durationText(timeLimitMs)} each.`;
    tell(terminal, 'note', `${plan} --algorithms picks some, and Ctrl-C shows the results so far.`);
  }

  return interruptibly(terminal, async (signal) => {
    const all: Lap[] = [];
    for (const { label, spec } of entrants) {
      if (signal.aborted) break;
      const algorithm = (flags.partition && partitioned(spec, flags.partition, container)) || spec;
      const options = { ...job.options, timeLimitMs, algorithm, signal };
      all.push(await runLap(label, { ...job, options }, flags.report !== undefined, files, terminal));
    }
    const laps = ranked(all.filter((lap) => flags.algorithms || statusOf(lap) !== 'refused'));
    const unfit = all.filter((lap) => !laps.includes(lap)).map(({ label }) => label);
    if (unfit.length > 0)
      tell(terminal, 'note', `These do not apply; name one in --algorithms to see why: ${unfit.join(', ')}.`);
    for (const { label, last, error } of laps) {
      for (const { message } of error ? [error] : last!.warnings)
        tell(terminal, 'warning', `${label}: ${message}`);
    }

    const table = [HEADER, ...laps.map(rowOf)];
    const records = laps.map((lap) => ({
      algorithm: lap.label,
      ...(lap.last ? withoutVectors(lap.last) : { status: statusOf(lap), error: lap.error?.message }),
    }));
    terminal.out(flags.json ? `${JSON.stringify(records)}\n` : columns(table));
    if (flags.report !== undefined) {
      const { racePage } = await import('./report/race-page.js');
      writeAtomically(flags.report, racePage(title, table, laps, [...files.notes]));
    }
    return laps.some(({ last }) => last?.status === 'converged') && !signal.aborted
      ? EXIT.success
      : EXIT.unconverged;
  });
}
