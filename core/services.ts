import type { Service, ServiceFactory } from './contracts/plugin.js';
import type { Communicator, RandomSource } from './contracts/services.js';
import { seededRandom } from './random.js';

export function defineService<Instance>(name: string, fallback: ServiceFactory<Instance>): Service<Instance> {
  return { token: Symbol.for(`proxflow.service.${name}`), fallback };
}

/** Seeded random numbers. */
export const RANDOM = defineService<RandomSource>('random', () => seededRandom);

/** The communicator of a worker that is on its own, and so has nothing to do. */
export const alone: Communicator = {
  rank: 0,
  size: 1,
  sum: () => undefined,
  max: () => undefined,
  gather: (values) => [values],
};

/** Sums across the workers that share a problem. */
export const COMMUNICATOR = defineService<Communicator>('communicator', () => alone);
