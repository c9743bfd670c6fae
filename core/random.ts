import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import type { Random } from './contracts/services.js';

/**
 * A seeded stream that gives the same numbers in Node and in browsers.
 *
 * @example
 * const random = seededRandom(1);
 * const noise = Float64Array.from({ length: 100 }, () => random.normal());
 */
export function seededRandom(seed: number): Random {
  const generator = xoroshiro128plus(seed);
  // Small seeds all start near 1 without a jump.
  generator.jump();
  const uniform = (): number => uniformFloat64(generator);
  return {
    uniform,
    normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()),
    integer: (count) => Math.floor(count * uniform()),
  };
}
