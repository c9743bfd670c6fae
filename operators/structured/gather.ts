import type { Space } from '../../core/contracts/arrays.js';
import { entryCount } from '../../core/space.js';
import { completed, diagonalNormal, type EntrywiseOperator } from '../properties.js';

/** The source of an entry that is always zero. */
export const NOWHERE = -1;

/**
 * The operator that cuts both spaces into runs of equal length, and copies run `sources[k]` of the domain
 * to run k of the range. Its adjoint adds up the runs that share a source.
 */
export function gather(domain: Space, range: Space, sources: Int32Array): EntrywiseOperator {
  const run = range.size / sources.length;
  const from = new Int32Array(range.size);
  for (let k = 0, i = 0; k < sources.length; k++)
    for (let j = 0; j < run; j++) from[i++] = sources[k] === NOWHERE ? NOWHERE : sources[k] * run + j;

  const width = domain.complex ? 2 : 1;
  const uses = new Float64Array(entryCount(domain));
  for (let i = 0; i < from.length; i += width) if (from[i] !== NOWHERE) uses[from[i] / width]++;
  const distinct = !sources.includes(NOWHERE) && uses.every((count) => count <= 1);
  const unchanged = domain.size === range.size && sources.every((source, k) => source === k);

  return {
    domain,
    range,
    entrywise: true,
    properties: completed({
      ...diagonalNormal(uses),
      orthogonalRows: distinct ? 1 : undefined,
      identity: unchanged ? 1 : undefined,
    }),
    apply(out, x) {
      for (let i = 0; i < from.length; i++) out[i] = from[i] < 0 ? 0 : x[from[i]];
    },
    adjoint(out, y) {
      out.fill(0);
      for (let i = 0; i < from.length; i++) if (from[i] >= 0) out[from[i]] += y[i];
    },
  };
}
