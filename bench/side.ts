// Our side of one row, in a process of its own so that its first call is cold and its memory is its own:
//   side.ts answer|time|baseline ROW FOLDER EFFORT
import { readFileSync, writeFileSync } from 'node:fs';
import { readData, writeNpy } from 'proxflow/io';
import { watchMemory } from './memory.js';
import { afterTravel, type Arrays } from './row.js';
import { rows } from './rows/index.js';

const REPEATS = 5;
/** A process counts as warm once the compiler has had this long. */
const WARM_UP_MS = 1000;

const [mode, name, folder, effort] = process.argv.slice(2);
const row = rows.find((candidate) => candidate.name === name)!;
const file = await readData(readFileSync(`${folder}/data.npz`));
const data = afterTravel(Object.fromEntries(file.kind === 'archive' ? file.variables : []) as Arrays);
const solve = (mode === 'baseline' ? row.baseline! : row.prepare)(data);

async function timed(amount: number): Promise<{ ms: number; x: Float64Array }> {
  const began = performance.now();
  const x = await solve(amount);
  return { ms: performance.now() - began, x };
}

async function best(amount: number): Promise<number> {
  let least = Infinity;
  for (let repeat = 0; repeat < REPEATS; repeat++) least = Math.min(least, (await timed(amount)).ms);
  return least;
}

const peak = watchMemory();
const cold = await timed(Number(effort));
const peakBytes = peak();
writeFileSync(
  `${folder}/${mode === 'baseline' ? 'baseline' : 'ours'}.npy`,
  writeNpy({ data: cold.x, shape: [cold.x.length] }),
);
if (mode !== 'answer') {
  const counts = 'iterations' in row.effort ? row.effort.iterations : undefined;
  for (let spent = 0; spent + cold.ms < WARM_UP_MS;) spent += (await timed(Number(effort))).ms;
  const ms = await best(Number(effort));
  const perIteration = counts && (ms - (await best(counts[0]))) / (counts[1] - counts[0]);
  console.log(JSON.stringify({ ms: perIteration ?? ms, coldMs: cold.ms / (counts?.[1] ?? 1), peakBytes }));
}
