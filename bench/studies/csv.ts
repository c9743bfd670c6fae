// Times readData on a 100 MB CSV beside numpy.loadtxt: `npm run bench csv`.
// Each load runs in a process of its own, so that the peak memory is that load's alone.
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, openAsBlob, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { seededRandom } from 'proxflow';
import { readData } from 'proxflow/io';

const COLUMNS = 50;
const REPEATS = 2;
const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
const SPELLINGS: Record<string, (value: number) => string> = {
  '6 decimals': (value) => value.toFixed(6),
  '19 digits, as numpy.savetxt': (value) => value.toExponential(18),
};

const LOADTXT = `
import json, sys, time, numpy
start = time.perf_counter()
table = numpy.loadtxt(sys.argv[1], delimiter=',', skiprows=1)
seconds = time.perf_counter() - start
print(json.dumps({'seconds': seconds, 'checksum': int(numpy.bitwise_xor.reduce(table.view('i4'), axis=None))}))
`;

interface Load {
  readonly seconds: number;
  /** The XOR of the matrix's 32-bit words: one wrongly rounded value changes it. */
  readonly checksum: number;
  /** The growth of the peak resident size, the file's bytes included, over the size of the matrix. */
  readonly memory: number;
}

async function load(path: string, source: string): Promise<Load> {
  const before = process.memoryUsage.rss();
  const start = performance.now();
  const table = await readData(source === 'Blob' ? await openAsBlob(path) : readFileSync(path));
  const seconds = (performance.now() - start) / 1000;
  if (table.kind !== 'table') throw new Error(`Expected a table, not ${table.kind}.`);
  const { data } = table.array;
  const memory = (1024 * process.resourceUsage().maxRSS - before) / data.byteLength;
  const checksum = new Int32Array(data.buffer, 0, 2 * data.length).reduce((bits, word) => bits ^ word, 0);
  return { seconds, checksum, memory };
}

/** Writes rows until the file has `bytes` or `mostRows`; returns how many. */
function writeTable(
  path: string,
  spell: (value: number) => string,
  bytes: number,
  mostRows = Infinity,
): number {
  const random = seededRandom(1);
  const line = (cell: (column: number) => string): string =>
    `${Array.from({ length: COLUMNS }, (_, column) => cell(column)).join(',')}\n`;
  writeFileSync(
    path,
    line((column) => `x${column}`),
  );
  let rows = 0;
  for (let written = 0; written < bytes && rows < mostRows;) {
    const length = Math.min(500, mostRows - rows);
    const block = Array.from({ length }, () => line(() => spell(random.normal()))).join('');
    appendFileSync(path, block);
    written += block.length;
    rows += length;
  }
  return rows;
}

/** The least time and the greatest memory of a few runs. */
function measure(command: string, args: string[]): Load {
  const runs = Array.from(
    { length: REPEATS },
    () => JSON.parse(execFileSync(command, args, { encoding: 'utf8' })) as Load,
  );
  return {
    seconds: Math.min(...runs.map(({ seconds }) => seconds)),
    checksum: runs[0].checksum,
    memory: Math.max(...runs.map(({ memory }) => memory)),
  };
}

function compare(megabytes: number, folder: string): void {
  const [large, small] = [join(folder, 'large.csv'), join(folder, 'small.csv')];
  const ours = (path: string, source: string): Load =>
    measure(process.execPath, [...process.execArgv, fileURLToPath(import.meta.url), '--load', path, source]);
  console.log(
    '| numbers | rows | source | readData | loadtxt | ratio | peak memory / matrix | time at 10 × rows |',
  );
  console.log('| --- | --- | --- | --- | --- | --- | --- | --- |');
  for (const [name, spell] of Object.entries(SPELLINGS)) {
    const rows = writeTable(large, spell, megabytes * 1e6);
    writeTable(small, spell, Infinity, rows / 10);
    const numpy = measure(PYTHON, ['-c', LOADTXT, large]);
    for (const source of ['Blob', 'bytes']) {
      const { seconds, checksum, memory } = ours(large, source);
      if (checksum !== numpy.checksum) throw new Error(`${name}: the values differ from NumPy's.`);
      const times = [seconds, numpy.seconds].map((time) => `${time.toFixed(2)} s`);
      const ratios = [seconds / numpy.seconds, memory, seconds / ours(small, source).seconds];
      console.log(
        `| ${[name, rows, source, ...times, ...ratios.map((ratio) => `${ratio.toFixed(2)} ×`)].join(' | ')} |`,
      );
    }
  }
}

const [first = '100', path, source] = process.argv.slice(2);
if (first === '--load') {
  console.log(JSON.stringify(await load(path, source)));
} else {
  if (!(Number(first) > 0)) throw new Error(`The size must be a number of megabytes, not ${first}.`);
  const folder = mkdtempSync(join(tmpdir(), 'proxflow-csv-'));
  try {
    compare(Number(first), folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
