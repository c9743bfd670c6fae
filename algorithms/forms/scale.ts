// Default steps must not depend on the units of the data, so they are read off a point of the data's own size.
import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import type { Communicator } from '../../core/contracts/services.js';
import type { Term } from '../../core/contracts/term.js';

/** Writes the x along A*target that brings Ax closest to the target, and says whether it is not 0. */
export function aimAt(
  x: Float64Array,
  target: Float64Array,
  operator: Operator | undefined,
  { vector, allocate }: Context,
): boolean {
  if (!operator) x.set(target);
  else {
    const image = allocate(target.length);
    operator.adjoint(x, target);
    operator.apply(image, x);
    vector.scale(x, vector.dot(image, target) / vector.dot(image, image) || 0, x);
  }
  return vector.maxAbs(x) > 0;
}

/** Writes a point that the function's own data draw x to, and says whether there is one other than 0. */
export function attractor(x: Float64Array, fn: Term, context: Context): boolean {
  const { vector, allocate } = context;
  const centre = (fn.composed?.outer ?? fn).centre;
  if (centre) return aimAt(x, centre, fn.composed?.operator, context);
  const zero = allocate(x.length);
  if (fn.gradient) {
    fn.gradient(x, zero);
    if (vector.maxAbs(x) > 0) vector.scale(x, -1 / (fn.lipschitz?.() || 1), x);
  } else if (
    fn.prox &&
    (fn.properties?.accuracy ?? 'exact') === 'exact' &&
    !fn.properties?.asynchronous &&
    fn.value?.(zero) !== 0
  ) {
    fn.prox(x, zero, 1);
  }
  const size = vector.maxAbs(x);
  if (!(size < Infinity)) x.fill(0);
  return size > 0 && size < Infinity;
}

/** Lends a context whose memory is freed afterwards, and whose calls are not counted. */
export function withScratch<Result>(context: Context, work: (scratch: Context) => Result): Result {
  const scope = context.workspace.scope();
  const result = context.uncounted(() =>
    work(
      Object.create(context, { allocate: { value: (length: number) => scope.allocate(length) } }) as Context,
    ),
  );
  scope.release();
  return result;
}

/** A function, a point of typical size for it, and the squared size that this point has in the constraint. */
export interface Sample {
  readonly fn: Term;
  readonly at: Float64Array;
  readonly squaredSize: number;
}

/** The penalty β at which β·size² is as large as the functions are: a geometric mean over all workers' samples. */
export function balancingPenalty(
  samples: readonly Sample[],
  context: Context,
  workers?: Communicator,
  otherwise = (): number => 1,
): number {
  const logs = new Float64Array(2);
  for (const { fn, at, squaredSize } of samples) {
    const ratio = fn.value ? Math.abs(fn.value(at) - fn.value(context.allocate(at.length))) / squaredSize : 0;
    if (!(ratio > 0 && ratio < Infinity)) continue;
    logs[0] += Math.log(ratio);
    logs[1]++;
  }
  workers?.sum(logs);
  return logs[1] > 0 ? Math.exp(logs[0] / logs[1]) : otherwise();
}
