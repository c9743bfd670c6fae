import { after, inTurn, isPending } from '../../core/after.js';
import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { assertDeclared, ofEach, proxQuality, sharedClaims, withProx } from './carried.js';
import { readTerms } from './operand.js';

/** The error is the last change over the rate of convergence, which is slow where sets meet at a small angle. */
const ERROR_PER_CHANGE = 1e5;

/**
 * The points that lie in all of several sets. The projection is iterative, and certain only for convex sets.
 *
 * Boyle and Dykstra, "A method for finding projections onto the intersection of convex sets in Hilbert spaces".
 *
 * @example prox(intersection({ sets: ['l2-ball', 'nonnegative'] }), [3, -4]); // [1, 0]
 */
export const intersection = defineProx({
  name: 'intersection',
  summary: "The intersection of sets, by Dykstra's method.",
  options: z.strictObject({
    sets: z.array(option.term()).min(1).describe('the sets'),
    tolerance: z
      .number()
      .positive()
      .default(1e-11)
      .describe('the relative change in a sweep that ends a projection'),
    maxSweeps: z.int().positive().default(10_000).describe('the most sweeps over the sets in one projection'),
  }),
  properties: { set: true, accuracy: 'iterative' },
  create({ tolerance, maxSweeps, ...options }, context) {
    const { vector, allocate } = context;
    const { terms, space } = readTerms(options.sets, context);
    for (const term of terms) assertDeclared(term, 'set', context);
    const sets = terms.map((term) => withProx(term, context));
    const corrections = sets.map(() => allocate(space.size));
    const [current, previous] = [allocate(space.size), allocate(space.size)];
    // Scratch of one projection. The point may rest while the corrections move, so theirs is the change that counts.
    let change = 0;
    let noise = 0;

    const visit = (i: number): unknown => {
      previous.set(current);
      vector.combine(current, 1, current, 1, corrections[i]);
      return after(sets[i].prox(current, current, 1), () => {
        vector.addDifference(corrections[i], corrections[i], 1, previous, current);
        change += vector.squaredDistance(previous, current);
      });
    };
    const settled = (): boolean => !(Math.sqrt(change) > tolerance * vector.norm(current) + noise);
    const sweepFrom = (first: number): unknown => {
      for (let sweep = first; sweep < maxSweeps; sweep++) {
        change = 0;
        const pending = inTurn(sets.length, visit);
        if (isPending(pending)) return pending.then(() => (settled() ? undefined : sweepFrom(sweep + 1)));
        if (settled()) return undefined;
      }
      return context.warn(
        'inexact-prox',
        `a projection had not settled after ${maxSweeps} sweeps. The sets may not meet; if they do, raise maxSweeps.`,
      );
    };

    const values = ofEach(sets, 'value');
    const inner = proxQuality(...sets);
    const convex = sets.every((set) => set.properties?.convex);
    return {
      space,
      properties: {
        ...sharedClaims(sets),
        ...inner,
        convex,
        symmetric: sets.every((set) => set.properties?.symmetric),
        accuracy: convex && inner.accuracy !== 'heuristic' ? 'iterative' : 'heuristic',
        tolerance: Math.max(ERROR_PER_CHANGE * tolerance, inner.tolerance ?? 0),
      },
      centre: sets.find((set) => set.centre)?.centre,
      value: values && ((x) => values.reduce((sum, value) => sum + value(x), 0)),
      prox(out, x) {
        current.set(x);
        for (const correction of corrections) correction.fill(0);
        noise = 8 * sets.length * Number.EPSILON * vector.norm(x);
        return after(sweepFrom(0), () => out.set(current));
      },
    };
  },
});
