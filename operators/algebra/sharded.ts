import type { Operator } from '../../core/contracts/operator.js';
import { defineOperator } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { COMMUNICATOR } from '../../core/services.js';
import { entryCount, spaceOf } from '../../core/space.js';

type Product = Operator['apply'];

/**
 * A matrix of which each worker holds consecutive columns or rows, in the order of their ranks. Every worker sees
 * whole vectors, so any algorithm runs on it; the parallel methods use each part on its own.
 *
 * @example basisPursuit({ A: sharded({ part: myColumns }), b }, { algorithm: 'jacobi-proximal-admm', executor })
 */
export const sharded = defineOperator({
  name: 'sharded',
  summary: 'A matrix whose columns or rows are spread over the workers',
  options: z.strictObject({
    part: option.operator().describe("this worker's columns or rows"),
    axis: z.enum(['columns', 'rows']).default('columns').describe('what the workers divide among them'),
  }),
  create({ part, axis }, context) {
    const communicator = context.service(COMMUNICATOR);
    const local = context.operator(part, null);
    const [split, whole] = axis === 'columns' ? [local.domain, local.range] : [local.range, local.domain];
    const sizes = communicator.gather(Float64Array.of(entryCount(split), whole.size, Number(split.complex)));
    const odd = sizes.findIndex((size) => size[1] !== sizes[0][1] || size[2] !== sizes[0][2]);
    if (odd >= 0) {
      const other = axis === 'columns' ? 'rows' : 'columns';
      throw context.invalid(
        `the parts must agree in their ${other} and number type, but worker 0 has ${sizes[0][1]} and worker ${odd} has ${sizes[odd][1]}.`,
      );
    }
    const bounds = [0];
    for (const [count] of sizes) bounds.push(bounds[bounds.length - 1] + count);
    const joined = spaceOf([bounds[sizes.length]], { complex: split.complex });
    const start = bounds[communicator.rank] * (split.complex ? 2 : 1);
    const mine = context.allocate(split.size);

    const summing =
      (multiply: Product): Product =>
      (out, x) => {
        mine.set(x.subarray(start, start + mine.length));
        multiply(out, mine);
        communicator.sum(out);
      };
    const joining =
      (multiply: Product): Product =>
      (out, x) => {
        multiply(mine, x);
        out.fill(0).set(mine, start);
        communicator.sum(out);
      };
    const shard = { axis, local, bounds };
    return axis === 'columns'
      ? { shard, domain: joined, range: whole, apply: summing(local.apply), adjoint: joining(local.adjoint) }
      : { shard, domain: whole, range: joined, apply: joining(local.apply), adjoint: summing(local.adjoint) };
  },
});
