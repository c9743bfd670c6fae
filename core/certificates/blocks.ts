// For min Σ fᵢ(xᵢ) subject to Σ Aᵢxᵢ = c, any multiplier y gives the lower bound −⟨y, c⟩ − Σ fᵢ*(−Aᵢ*y).
import { splitInto } from '../arrays.js';
import type { Context } from '../contracts/context.js';
import type { BlockModel } from '../contracts/problem.js';
import { conjugateOf, relative, STATIONARY, type Certifier } from './certifier.js';
import { scaledDualValue } from './composite-bound.js';
import { keepMovablePart } from './composite.js';

/** With rhs = 0 the blocks may all tend to 0; their size then counts as at least this fraction of its first. */
const SHRINKAGE = 1e-3;

export function blockCertifier({ blocks, rhs, coupling, space }: BlockModel, context: Context): Certifier {
  const { vector, workspace } = context;
  const [residual, image] = [0, 1].map(() => workspace.allocate(rhs.length, { zeroed: false }));
  const sizes = blocks.map(({ operator }) => operator.domain.size);
  const slope = workspace.allocate(space.size, { zeroed: false });
  const slopes = splitInto(slope, sizes);
  const conjugates = blocks.map(({ fn, set }) => (set ? undefined : conjugateOf(fn)));
  const rhsSize = vector.norm(rhs);
  const first = context.slots({ size: 0 });
  let lastSize = 0;

  return {
    hasObjective: blocks.every(({ fn }) => fn.value),
    measure({ x, multiplier }) {
      const parts = splitInto(x, sizes);
      let objective = coupling?.value(parts) ?? 0;
      let outside = 0;
      lastSize = 0;
      residual.fill(0);
      blocks.forEach(({ fn, operator, set }, i) => {
        operator.apply(image, parts[i]);
        vector.combine(residual, 1, residual, 1, image);
        if (rhsSize === 0) lastSize = Math.max(lastSize, vector.norm(image));
        if (!fn.properties?.set) objective += fn.value?.(parts[i]) ?? NaN;
        for (const own of [set, fn.properties?.set ? fn : undefined]) {
          if (!own?.prox || own.value?.(parts[i]) === 0) continue;
          own.prox(slopes[i], parts[i], 1);
          const size = Math.max(vector.norm(parts[i]), vector.norm(slopes[i]));
          outside = Math.max(outside, relative(Math.sqrt(vector.squaredDistance(slopes[i], parts[i])), size));
        }
      });
      vector.combine(residual, 1, residual, -1, rhs);
      const violation = vector.norm(residual);

      const scale = rhsSize || Math.max(lastSize, SHRINKAGE * first.size);
      return {
        objective,
        feasibility: Math.max(relative(violation, scale), outside),
        price: multiplier ? violation * vector.norm(multiplier) : 0,
      };
    },
    bound({ multiplier }) {
      first.size ||= lastSize;
      if (!multiplier || coupling || conjugates.includes(undefined)) return undefined;
      blocks.forEach(({ operator }, i) => operator.adjoint(slopes[i], multiplier));
      vector.scale(slope, -1, slope);
      const { scale, value } = scaledDualValue(
        context,
        slopes.map((part, i) => [conjugates[i]!, part]),
      );

      return scale > 0 && value > -Infinity ? value - scale * vector.dot(multiplier, rhs) : undefined;
    },
    leastViolation({ x }) {
      const parts = splitInto(x, sizes);
      const stiffness = blocks.reduce((sum, { operator }) => sum + context.norm(operator) ** 2, 0);
      blocks.forEach(({ fn, operator, set }, i) => {
        operator.adjoint(slopes[i], residual);
        if ((set ?? fn).properties?.convex)
          keepMovablePart(context, slopes[i], parts[i], set ?? fn, 1 / (stiffness || 1));
      });
      const violation = vector.norm(residual);
      return violation > 0 && vector.norm(slope) <= STATIONARY * Math.sqrt(stiffness) * violation;
    },
  };
}
