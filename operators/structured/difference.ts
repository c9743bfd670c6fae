import type { Space } from '../../core/contracts/arrays.js';
import type { OperatorProperties } from '../../core/contracts/operator.js';
import { defineOperator } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { spaceOf, spaceText } from '../../core/space.js';
import { differenceKernels } from '../../kernels/differences.js';
import { domainOf, domainOptions } from '../domain.js';
import { differenceProperties } from './difference-spectrum.js';
import { axesOf, stridesOf } from './grid.js';

/** From this many entries for each order, the bound 2^order is within one per cent of the norm. */
const LONG_AXIS = 16;

function propertiesOf(domain: Space, axis: number, order: number): OperatorProperties {
  if (order === 1) return differenceProperties(domain, [axis], false);
  return domain.shape[axis] >= LONG_AXIS * order ? { norm: 2 ** order } : {};
}

/**
 * x[i + 1] − x[i] along one axis, taken `order` times. Each time the axis gets one shorter, so the result is
 * empty when the axis is no longer than `order`.
 *
 * @example difference({ order: 2 }) // x[i] − 2x[i + 1] + x[i + 2], for trend filtering
 */
export const difference = defineOperator({
  name: 'difference',
  summary: 'Differences of neighbours along one axis, of any order.',
  options: z.strictObject({
    axis: z.int().nonnegative().optional().describe('from 0; by default the last that is not colour'),
    order: z.int().positive().default(1).describe('how many times the difference is taken'),
    ...domainOptions,
  }),
  create({ axis: chosen, order, ...options }, context) {
    const domain = domainOf(options, context);
    const lastAxis = axesOf(domain, context).length - 1;
    const axis = chosen ?? lastAxis;
    if (axis > lastAxis)
      throw context.invalid(
        `axis is ${axis}, but must be from 0 to ${lastAxis} for an input of shape ${spaceText(domain)}.`,
      );
    const length = domain.shape[axis];
    const after = (times: number): Space =>
      spaceOf(domain.shape.with(axis, Math.max(length - times, 0)), domain);
    const range = after(order);
    if (range.size === 0)
      return {
        domain,
        range,
        properties: { norm: 0 },
        apply: () => undefined,
        adjoint: (out) => void out.fill(0),
      };

    const step = stridesOf(domain)[axis + 1];
    // between[k] holds the differences of order k + 1.
    const between = Array.from({ length: order - 1 }, (_, k) => context.allocate(after(k + 1).size));
    const kernels = context.workspace.load(differenceKernels);
    const last = order - 1;
    return {
      domain,
      range,
      properties: propertiesOf(domain, axis, order),
      apply(out, x) {
        for (let k = 0; k <= last; k++)
          kernels.difference(
            k === last ? out : between[k],
            k === 0 ? x : between[k - 1],
            (length - k) * step,
            step,
          );
      },
      adjoint(out, y) {
        for (let k = last; k >= 0; k--)
          kernels.differenceAdjoint(
            k === 0 ? out : between[k - 1],
            k === last ? y : between[k],
            (length - k) * step,
            step,
          );
      },
    };
  },
});
