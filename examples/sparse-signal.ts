// `npm start`: recovers a sparse signal from a quarter as many noisy measurements, and plots it in the terminal.
import { lasso, seededRandom, type IterateEvent } from 'proxflow';
import { lastValueFrom, tap } from 'rxjs';

const [LENGTH, MEASUREMENTS, SPIKES, NOISE] = [4000, 1000, 24, 0.01];
const [WIDTH, HEIGHT] = [72, 5];

const random = seededRandom(7);
const truth = new Float64Array(LENGTH);
for (let spike = 0; spike < SPIKES; spike++) {
  const place = Math.floor(((spike + random.uniform()) * LENGTH) / SPIKES);
  truth[place] = Math.sign(random.normal()) * (0.3 + 0.7 * random.uniform());
}
const A = Array.from({ length: MEASUREMENTS }, () =>
  Float64Array.from(truth, () => random.normal() / Math.sqrt(MEASUREMENTS)),
);
const b = A.map((row) => row.reduce((sum, entry, j) => sum + entry * truth[j], NOISE * random.normal()));

/** A stem plot of values in [−1, 1]; each column shows the largest of the entries that it covers. */
function plot(x: Float64Array): string {
  const heights = Array.from({ length: WIDTH }, (_, column) => {
    const covered = x.subarray(
      Math.floor((column * x.length) / WIDTH),
      Math.floor(((column + 1) * x.length) / WIDTH),
    );
    return Math.round(
      HEIGHT * covered.reduce((peak, value) => (Math.abs(value) > Math.abs(peak) ? value : peak)),
    );
  });
  const symbol = (height: number, level: number): string => {
    if (level === 0) return height === 0 ? '─' : '┼';
    return height === level ? '●' : height / level > 1 ? '│' : ' ';
  };
  const levels = Array.from({ length: 2 * HEIGHT + 1 }, (_, row) => HEIGHT - row);
  return levels
    .map((level) =>
      heights
        .map((height) => symbol(height, level))
        .join('')
        .trimEnd(),
    )
    .join('\n');
}

function showProgress({ iteration, status, objective, gap, x }: IterateEvent): void {
  const nonZeros = x.filter((value) => value !== 0).length;
  const line = `iteration ${String(iteration).padStart(3)}  objective ${objective.toFixed(6)}  gap ${gap?.toExponential(1)}  non-zeros ${nonZeros}`;
  process.stdout.write(
    process.stdout.isTTY ? `\r\x1b[K${line}${status === 'running' ? '' : '\n'}` : `${line}\n`,
  );
}

console.log(
  `A signal of ${LENGTH} values with ${SPIKES} spikes, seen through ${MEASUREMENTS} noisy measurements:\n\n${plot(truth)}\n`,
);
const run = lasso(
  { A, b, lambda: 0.04 },
  { algorithm: 'fista', emit: { every: process.stdout.isTTY ? 1 : 5 } },
);
const fit = await lastValueFrom(run.pipe(tap(showProgress)));

const error = Math.hypot(...fit.x.map((value, j) => value - truth[j])) / Math.hypot(...truth);
const found = truth.filter((value, j) => value !== 0 && Math.sign(fit.x[j]) === Math.sign(value)).length;
console.log(`\nRecovered by the lasso:\n\n${plot(fit.x)}\n`);
console.log(
  `${fit.status} in ${fit.elapsedMs.toFixed(0)} ms on the ${fit.backend} path: ${found} of ${SPIKES} spikes found, relative error ${error.toFixed(3)}`,
);
