// `npm run bench [NAME…]`: our time beside a peer's, measured in one run, and then the studies. A name may be the start of several.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeNpz } from 'proxflow/io';
import { forTravel, type Row } from './row.js';
import { rows } from './rows/index.js';
import { figure, printRow, printTable } from './table.js';

interface Timing {
  readonly ms: number;
  readonly coldMs: number;
  readonly peakBytes: number;
}

const beside = (file: string): string => fileURLToPath(new URL(file, import.meta.url));

/** One thread, the BLAS kernels that suit the processor, and an allocator that keeps what it has freed. */
const { OPENBLAS_CORETYPE: _type, OPENBLAS_L2_SIZE: _cache, ...inherited } = process.env;
const env = {
  ...inherited,
  OPENBLAS_NUM_THREADS: '1',
  OMP_NUM_THREADS: '1',
  MALLOC_MMAP_THRESHOLD_: '33554432',
  MALLOC_TRIM_THRESHOLD_: '1073741824',
};

function run<Result>(command: string, args: (string | number)[]): Result {
  return JSON.parse(
    execFileSync(command, args.map(String), {
      env,
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'inherit'],
    }) || 'null',
  ) as Result;
}

const ours = (...args: (string | number)[]): Timing =>
  run(process.execPath, [...process.execArgv, '--expose-gc', beside('side.ts'), ...args]);
const python = <Result>(...args: (string | number)[]): Result =>
  run(process.env.PYTHON ?? '/usr/bin/python3', [beside('peers.py'), ...args]);

/** The loosest tolerance whose answer the judge accepts, by bisection. */
function loosestTolerance({ name }: Row, tolerances: readonly number[], folder: string): number {
  let [failing, passing] = [-1, tolerances.length - 1];
  while (passing - failing > 1) {
    const middle = (failing + passing) >> 1;
    ours('answer', name, folder, tolerances[middle]);
    if (python<{ passes: boolean }>('judge', name, folder).passes) passing = middle;
    else failing = middle;
  }
  return tolerances[passing];
}

async function measure(row: Row, folder: string): Promise<string[]> {
  const { name, effort } = row;
  writeFileSync(join(folder, 'data.npz'), writeNpz(forTravel(await row.data())));
  const amount =
    'tolerances' in effort ? loosestTolerance(row, effort.tolerances, folder) : effort.iterations[1];
  const counts = 'iterations' in effort ? effort.iterations : [];
  const own = ours('time', name, folder, amount);
  const peer = row.baseline
    ? ours('baseline', name, folder, amount)
    : python<{ ms: number }>('time', name, folder, ...counts);
  const { error, passes } = python<{ error: number; passes: boolean }>(
    'judge',
    name,
    folder,
    ...counts.slice(1),
  );
  if (!passes) throw new Error(`${name}: our answer is off by ${error}.`);
  const ratio = own.ms / peer.ms;
  const verdict = row.target === undefined ? '' : `${row.target}${ratio <= row.target ? '' : ', missed'}`;
  const title = counts.length > 0 && row.target !== undefined ? `${row.title}, an iteration` : row.title;
  return [
    title,
    figure(own.ms),
    figure(own.coldMs),
    `${row.peer} ${figure(peer.ms)}`,
    `**${figure(ratio)}**`,
    verdict,
    error.toExponential(0),
    figure(own.peakBytes / 2 ** 20),
  ];
}

const wanted = process.argv.slice(2);
const isWanted = (name: string): boolean =>
  wanted.length === 0 || wanted.some((prefix) => name.startsWith(prefix));
const studies = readdirSync(beside('studies')).map((file) => file.replace('.ts', ''));
const names = [...rows.map(({ name }) => name), ...studies];
const unknown = wanted.find((prefix) => !names.some((name) => name.startsWith(prefix)));
if (unknown) throw new Error(`There is no benchmark '${unknown}'. They are: ${names.join(', ')}.`);

const chosen = rows.filter(({ name }) => isWanted(name));
if (chosen.length > 0)
  printTable(['Workload', 'Ours, ms', 'Cold, ms', 'Peer, ms', 'Ratio', 'Target', 'Error', 'Peak, MiB']);
for (const row of chosen) {
  const folder = mkdtempSync(join(tmpdir(), 'proxflow-bench-'));
  try {
    printRow(await measure(row, folder));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
for (const study of studies.filter(isWanted)) {
  execFileSync(process.execPath, [...process.execArgv, '--expose-gc', beside(`studies/${study}.ts`)], {
    env,
    stdio: 'inherit',
  });
}
