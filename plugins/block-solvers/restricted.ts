import { nameOf } from '../../core/context/adopt.js';
import type { Context } from '../../core/contracts/context.js';
import type { Block } from '../../core/contracts/solvers.js';
import type { Term } from '../../core/contracts/term.js';
import { demand } from '../../core/needs.js';

type ProxCall = NonNullable<Term['prox']>;

const MOST_ROUNDS = 10_000;
const ACCURACY = 1e-12;

/** The prox of a block's function restricted to its set. */
export function restrictedProx({ fn, set, operator }: Block, context: Context): ProxCall {
  demand(context, fn, "the block's function", [set ? 'prox' : 'any-prox']);
  if (!set) return fn.prox!;
  demand(context, set, "the block's set", ['prox']);
  // In one dimension the minimiser over an interval is the projection of the free one.
  if (
    fn.hessian?.weight === 0 ||
    (fn.properties?.separable && fn.properties.convex && set.properties?.separable)
  ) {
    return (out, x, step) => {
      fn.prox!(out, x, step);
      set.prox!(out, out, step);
    };
  }
  context.note('set', `Dykstra's method on ${nameOf(fn)} and ${nameOf(set)}`);
  const { vector, allocate } = context;
  const [free, fnShare, setShare] = [0, 1, 2].map(() => allocate(operator.domain.size));
  return (out, x, step) => {
    const scale = vector.dot(x, x);
    out.set(x);
    fnShare.fill(0);
    setShare.fill(0);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      vector.combine(fnShare, 1, fnShare, 1, out);
      fn.prox!(free, fnShare, step);
      const moved = vector.squaredDistance(free, out);
      vector.combine(fnShare, 1, fnShare, -1, free);
      vector.combine(setShare, 1, setShare, 1, free);
      set.prox!(out, setShare, step);
      vector.combine(setShare, 1, setShare, -1, out);
      if (!(moved + vector.squaredDistance(free, out) > ACCURACY ** 2 * (scale + vector.dot(out, out))))
        return;
    }
  };
}
