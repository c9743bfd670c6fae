// What an app feels: the cost of a slider's move, and the longest time for which a solve holds the main thread.
import { lasso, tvDenoise, type IterateEvent, type SolveOptions } from 'proxflow';
import { lastValueFrom, of, toArray, type Observable } from 'rxjs';
import { noisyCamera } from '../rows/images.js';
import { correlated } from '../rows/regression.js';
import { printTable } from '../table.js';

const image = await noisyCamera();
const { A, b, lambda } = correlated(1000, 5000);

type Solver = (weight: number | Observable<number>, options: SolveOptions) => Observable<IterateEvent>;

async function afterChange(title: string, solver: Solver, weight: number): Promise<(string | number)[]> {
  const eventsOf = (weights: Observable<number>): Promise<IterateEvent[]> =>
    lastValueFrom(solver(weights, { live: 'each', emit: 'last' }).pipe(toArray()));
  const [, warm] = await eventsOf(of(weight, 1.05 * weight));
  const [cold] = await eventsOf(of(1.05 * weight));
  return [title, cold.iteration, warm.iteration, cold.elapsedMs, warm.elapsedMs];
}

printTable(
  ['After a 5% change of λ', 'Cold iterations', 'Live iterations', 'Cold, ms', 'Live, ms'],
  [
    await afterChange(
      'Lasso 1000 × 5000',
      (weight, options) => lasso({ A, b, lambda: weight }, options),
      lambda.data[0],
    ),
    await afterChange(
      'The same by FISTA',
      (weight, options) => lasso({ A, b, lambda: weight }, { ...options, algorithm: 'fista' }),
      lambda.data[0],
    ),
    await afterChange(
      'TV denoising 512²',
      (weight, options) => tvDenoise({ image, lambda: weight }, options),
      0.1,
    ),
  ],
);
