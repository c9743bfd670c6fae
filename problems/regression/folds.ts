import type { Context } from '../../core/contracts/context.js';
import type { IterateEvent } from '../../core/contracts/events.js';
import { RANDOM } from '../../core/services.js';
import { builtIn } from '../../core/spec.js';
import type { PathData } from './lambdas.js';
import { signsOf, type RegressionFields } from './pose.js';

export interface Fold {
  readonly training: Int32Array;
  readonly testing: Int32Array;
}

/** The response as the loss sees it. */
export function responseOf({ b, loss }: PathData, context: Context): Float64Array {
  const { data } = context.array(b, 'b');
  return loss === 'logistic' ? signsOf(data, context) : data.slice();
}

/** Deals shuffled rows into folds; labels are dealt one after the other, so that each fold gets its share. */
export function foldsOf(data: PathData & { folds: number; seed: number }, context: Context): Fold[] {
  const response = responseOf(data, context);
  const { folds, seed } = data;
  if (folds > response.length)
    throw context.invalid(`folds is ${folds}, but there are only ${response.length} observations.`);
  const random = context.service(RANDOM)(seed);
  const keys = response.map((value) => random.uniform() + (data.loss === 'logistic' ? value : 0));
  const rows = Int32Array.from(response.keys());
  const foldOf = new Int32Array(rows.length);
  rows
    .toSorted((first, second) => keys[first] - keys[second])
    .forEach((row, place) => (foldOf[row] = place % folds));
  return Array.from({ length: folds }, (_, fold) => ({
    training: rows.filter((row) => foldOf[row] !== fold),
    testing: rows.filter((row) => foldOf[row] === fold),
  }));
}

/** Scores fits on a fold's held-out rows: the mean squared error, or the mean logistic loss. */
export function scorer(
  data: PathData,
  { testing }: Fold,
  context: Context,
): (fit: Pick<IterateEvent, 'x'> & RegressionFields) => number {
  const operator = context.operator(builtIn('design-matrix', { A: data.A, rows: testing }), null);
  const response = responseOf(data, context);
  const predictions = context.allocate(testing.length);
  return ({ x, intercept = 0 }) => {
    context.uncounted(() => operator.apply(predictions, x));
    const errors = predictions.map((linear, k) => {
      const [predicted, observed] = [linear + intercept, response[testing[k]]];
      if (data.loss === 'least-squares') return (predicted - observed) ** 2;
      return Math.max(-observed * predicted, 0) + Math.log1p(Math.exp(-Math.abs(predicted)));
    });
    return errors.reduce((sum, error) => sum + error) / errors.length;
  };
}
