// A residual is relative to the largest things in a problem, so one large column or a high baseline makes it small
// too early. These measures are in the objective's units, and neither of those affects them.
import { splitInto } from '../arrays.js';
import type { Estimate } from '../contracts/algorithm.js';
import type { Context } from '../contracts/context.js';
import type { CompositeModel } from '../contracts/problem.js';
import type { Workspace } from '../../kernels/workspace.js';
import { conjugateOf } from './certifier.js';

const SHORTENING = 4;

/** Σ hᵢ(Bᵢx) + hᵢ*(yᵢ) − ⟨yᵢ, Bᵢx⟩: the part of the duality gap that needs no feasible dual point. */
function complementarity(
  { composite }: CompositeModel,
  { x, multiplier }: Estimate,
  { vector }: Context,
  scope: Workspace,
): number {
  if (!multiplier) return 0;
  const duals = splitInto(
    multiplier,
    composite.map(({ operator }) => operator.range.size),
  );
  let total = 0;
  composite.forEach(({ fn, operator }, i) => {
    const conjugate = conjugateOf(fn);
    if (!conjugate || !fn.value || fn.properties?.set) return;
    const [image, dual] = [0, 1].map(() => scope.allocate(operator.range.size));
    operator.apply(image, x);
    vector.scale(dual, conjugate.scale?.(duals[i]) ?? 1, duals[i]);
    const slack = fn.value(image) + conjugate.value(dual) - vector.dot(dual, image);
    if (Number.isFinite(slack)) total += slack;
  });
  return total;
}

/** How much loss(Ax) + g(x) falls in one descent step that moves each coordinate by the size of its own column. */
function scaledDescent(
  { smooth, regularizer }: CompositeModel,
  { x }: Estimate,
  { vector }: Context,
  scope: Workspace,
): number {
  const { outer: loss, operator } = smooth?.composed ?? {};
  if (!operator?.matrix || !loss?.value || !loss.gradient || !loss.lipschitz) return 0;
  const { convex, weakConvexity, asynchronous } = regularizer?.properties ?? {};
  if (regularizer && (!regularizer.value || !regularizer.prox || asynchronous)) return 0;
  const [curvatures, direction, trial] = [0, 1, 2].map(() => scope.allocate(x.length));
  const [image, change, trialImage] = [0, 1, 2].map(() => scope.allocate(operator.range.size));
  const columns = scope.allocateIndices(x.length);
  columns.forEach((_, j) => (columns[j] = j));
  operator.matrix.squaredNorms(curvatures, columns);
  vector.scale(curvatures, loss.lipschitz(), curvatures);

  // The gradient mapping, at a step short enough to be safe whatever the columns.
  const step = 1 / vector.sumAbs(curvatures);
  if (!(step > 0 && step < Infinity)) return 0;
  operator.apply(image, x);
  loss.gradient(change, image);
  operator.adjoint(direction, change);
  if (regularizer) {
    vector.combine(trial, 1, x, -step, direction);
    regularizer.prox!(trial, trial, step);
    vector.combine(direction, 1 / step, x, -1 / step, trial);
  }
  // Under a penalty whose prox jumps, to leave 0 is to leave for another local minimum.
  const keepsZeros = regularizer !== undefined && !convex && weakConvexity === undefined;
  for (let j = 0; j < x.length; j++)
    direction[j] = curvatures[j] === 0 || (keepsZeros && x[j] === 0) ? 0 : direction[j] / curvatures[j];
  operator.apply(change, direction);

  const objectiveAt = (length: number): number => {
    vector.combine(trial, 1, x, -length, direction);
    vector.combine(trialImage, 1, image, -length, change);
    return loss.value!(trialImage) + (regularizer?.value!(trial) ?? 0);
  };
  const before = objectiveAt(0);
  let gain = 0;
  // Where all n columns are alike, the right length is 1/n.
  for (let length = 1; length * SHORTENING * x.length > 1; length /= SHORTENING) {
    const fall = before - objectiveAt(length);
    if (fall > gain && fall < Infinity) gain = fall;
  }
  return gain;
}

/** The `shortfall` of a composite problem. */
export function compositeShortfall(model: CompositeModel, estimate: Estimate, context: Context): number {
  const scope = context.workspace.scope();
  const measure = model.composite.length > 0 ? complementarity : scaledDescent;
  const shortfall = measure(model, estimate, context, scope);
  scope.release();
  return shortfall;
}
