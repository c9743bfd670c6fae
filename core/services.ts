import type { Service, ServiceFactory } from './contracts/plugin.js';
import type { Communicator, RandomSource } from './contracts/services.js';
import { seededRandom } from './random.js';

export function defineService<Instance>(name: string, fallback: ServiceFactory<Instance>): Service<Instance> {
  return { token: Symbol.for(`proxflow.service.${name}`), fallback };
}

/** Seeded random numbers. */
export const RANDOM = defineService<RandomSource>('random', () => seededRandom);

/** Sums across workers. By default there is one worker, and nothing to do. */
export const COMMUNICATOR = defineService<Communicator>('communicator', () => ({
  rank: 0,
  size: 1,
  sum: () => undefined,
  max: () => undefined,
  gather: (values) => [values],
}));
