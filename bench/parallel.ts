// Dense basis pursuit on threads and MPI ranks: `npm run bench:parallel -- [GB shared] [GB in one process]`.
// Each trial runs in processes of its own, so that the peak memory is that trial's alone.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { lastValueFrom, toArray } from 'rxjs';
import { mpi, npyMatrix } from '../hosts/mpi/index.js';
import { threads } from '../hosts/threads/index.js';
import { basisPursuit, seededRandom, type Executor, type OperatorInput } from '../index.js';
import { writeNpy } from '../io/index.js';
import { mpiCommand, NODE } from './mpi-command.js';

const algorithm = { use: 'jacobi-proximal-admm', partition: 8 };
/** Iterations are timed from the first of these, by which the tuning has settled, to the second. */
const [FROM, TO] = [20, 100];
const THESIS = { rows: 1.5e5, columns: 3e5, ranks: 80, computeSeconds: 2.85, messageSeconds: 0.15 };
/** The network that the projection assumes: 10 Gb/s Ethernet. */
const NETWORK = { bytesPerSecond: 1.25e9, latencySeconds: 50e-6 };

interface Trial {
  readonly stepMs: number;
  readonly setUpMs: number;
  readonly idleMB: number;
  readonly peakMB: number;
  /** The shortest sum of the residual, which is the one with the least waiting in it. */
  readonly sumMs?: number;
}

const rowsFor = (gigabytes: number): number => Math.ceil(Math.sqrt((gigabytes * 1e9) / 16));
const peakMB = (): number => process.resourceUsage().maxRSS / 1e3;

/** The thesis's proportions: twice as many columns as rows, and a nonzero for every 50 rows. */
function instance(rows: number): {
  A: { data: Float64Array; shape: number[] };
  b: Float64Array;
  x: Float64Array;
} {
  const columns = 2 * rows;
  const random = seededRandom(1);
  const [data, b, x] = [rows * columns, rows, columns].map((length) => new Float64Array(length));
  for (let k = 0; k < rows / 50; k++) x[random.integer(columns)] = random.normal();
  for (let i = 0, at = 0; i < rows; i++)
    for (let j = 0; j < columns; j++) b[i] += x[j] * (data[at++] = random.uniform() - 0.5);
  return { A: { data, shape: [rows, columns] }, b, x };
}

async function timed(A: OperatorInput, b: ArrayLike<number>, executor: Executor): Promise<Trial> {
  const idleMB = peakMB();
  const options = { algorithm, executor, tolerance: 0, maxIterations: TO, emit: { every: FROM } };
  const events = await lastValueFrom(basisPursuit({ A, b }, options).pipe(toArray()));
  const [first, last] = [events[0], events[events.length - 1]];
  const stepMs = (last.elapsedMs - first.elapsedMs) / (last.iteration - first.iteration);
  return { stepMs, setUpMs: first.elapsedMs - FROM * stepMs, idleMB, peakMB: peakMB() };
}

async function rankTrial(folder: string): Promise<Trial> {
  const world = await mpi();
  const b = JSON.parse(readFileSync(join(folder, 'b.json'), 'utf8')) as number[];
  let sumMs = Infinity;
  const execute: Executor['execute'] = (whole, locally) =>
    world.execute(whole, (job) => {
      const communicator = job.communicator!;
      const sum = (values: Float64Array): void => {
        const began = performance.now();
        communicator.sum(values);
        if (values.length >= b.length) sumMs = Math.min(sumMs, performance.now() - began);
      };
      return locally({ ...job, communicator: { ...communicator, sum } });
    });
  const trial = await timed(npyMatrix(join(folder, 'A.npy')), b, { execute });
  return { ...trial, sumMs };
}

function threadTrial(rows: string, count: string): Promise<Trial> {
  const { A, b } = instance(Number(rows));
  return timed(A, b, threads(Number(count)));
}

function inChild(command: readonly string[], ...args: (string | number)[]): Trial[] {
  const rest = [...command.slice(1), fileURLToPath(import.meta.url), ...args.map(String)];
  const output = execFileSync(command[0], rest, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
  return output.match(/\{.*?\}/g)!.map((line) => JSON.parse(line) as Trial);
}

function printScaling(name: string, trials: Trial[][], withMemory: boolean): void {
  trials.forEach((workers, k) => {
    const [{ stepMs, setUpMs }] = workers;
    const memory = workers.map((own) => `${own.peakMB.toFixed(0)} (${own.idleMB.toFixed(0)})`).join(', ');
    const speedUp = trials[0][0].stepMs / stepMs;
    const cells = [
      stepMs.toFixed(1),
      speedUp.toFixed(2),
      (setUpMs / 1e3).toFixed(1),
      withMemory ? memory : '',
    ];
    console.log(`| ${k + 1} ${name}${k ? 's' : ''} | ${cells.join(' | ')} |`);
  });
}

function printProjection(rows: number, { stepMs, sumMs = NaN }: Trial): void {
  const rate = rows ** 2 / (stepMs / 1e3);
  const share = (THESIS.rows * THESIS.columns) / THESIS.ranks;
  const rounds = Math.ceil(Math.log2(THESIS.ranks));
  const local = (rounds * THESIS.rows * sumMs) / 1e3 / rows;
  const wire = rounds * (NETWORK.latencySeconds + (8 * THESIS.rows) / NETWORK.bytesPerSecond);
  console.log(`
Measured on each of 2 ranks: R = ${rate.toExponential(2)} entries a second, s = ${((1e6 * sumMs) / rows).toFixed(2)} ns for each value summed.
Projection for ${THESIS.rows} × ${THESIS.columns} on ${THESIS.ranks} ranks, ${((8 * share) / 1e9).toFixed(1)} GB each:
  computing      ${(share / rate).toFixed(3)} s a step (thesis: ${THESIS.computeSeconds})
  communication  ${(local + wire).toFixed(3)} s a step (thesis: ${THESIS.messageSeconds})`);
}

function compareWorkers(rows: number): void {
  const folder = mkdtempSync(join(tmpdir(), 'proxflow-bench-'));
  try {
    const { A, b } = instance(rows);
    writeFileSync(join(folder, 'A.npy'), writeNpy(A));
    writeFileSync(join(folder, 'b.json'), JSON.stringify([...b]));
    console.log(`${A.shape.join(' × ')}, ${(A.data.byteLength / 1e6).toFixed(0)} MB\n`);
    console.log(
      '| Workers | ms an iteration | Speed-up | Set-up, s | Peak MB of each rank (before the solve) |',
    );
    console.log('| --- | --- | --- | --- | --- |');
    printScaling(
      'thread',
      [1, 2].map((count) => inChild(NODE, '--threads', rows, count)),
      false,
    );
    const ranks = [1, 2].map((count) => inChild(mpiCommand('MPICH', count), '--rank', folder));
    printScaling('rank', ranks, true);
    printProjection(rows, ranks[1][0]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function solveInOneProcess(rows: number): void {
  const { A, b, x: planted } = instance(rows);
  const { status, iteration, elapsedMs, x } = basisPursuit(
    { A, b },
    { algorithm, tolerance: 1e-4 },
  ).solveSync();
  const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value ** 2, 0);
  const error = Math.sqrt(sumOf(x.map((value, j) => value - planted[j])) / sumOf(planted));
  console.log(
    `\nOne process, ${A.shape.join(' × ')}, ${(A.data.byteLength / 2 ** 30).toFixed(2)} GiB: ${status} after ${iteration} iterations and ${(elapsedMs / 1e3).toFixed(0)} s, with a relative error of ${error.toExponential(1)}.`,
  );
  if (status !== 'converged') process.exitCode = 1;
}

const [first = '1', second = '4.5', third] = process.argv.slice(2);
if (first === '--rank') console.log(JSON.stringify(await rankTrial(second)));
else if (first === '--threads') console.log(JSON.stringify(await threadTrial(second, third)));
else {
  const [shared, alone] = [first, second].map(Number);
  if (!(shared >= 0 && alone >= 0))
    throw new Error('Give two sizes in GB. A size of 0 leaves that part out.');
  if (shared > 0) compareWorkers(rowsFor(shared));
  if (alone > 0) solveInOneProcess(rowsFor(alone));
}
