import type { Container } from 'inversify';
import { algorithmsModule } from '../algorithms/index.js';
import { DECOMPOSITIONS } from '../core/decompositions.js';
import { containerOf, serviceModule, type ContainerPart } from '../core/registry/container.js';
import { COMMUNICATOR, RANDOM } from '../core/services.js';
import { TRANSFORMS } from '../core/transforms.js';
import { operatorsModule } from '../operators/index.js';
import { pluginsModule } from '../plugins/index.js';

/** Binds the services to their defaults, so that `@injectable` plugins can inject them. */
export const servicesModule = /* @__PURE__ */ serviceModule([
  RANDOM,
  COMMUNICATOR,
  TRANSFORMS,
  DECOMPOSITIONS,
]);

let builtIns: Container | undefined;

/** The built-in operators, functions, rules and algorithms. Ready-made problems carry their own definitions. */
export function solverContainer(): Container {
  return (builtIns ??= containerOf([
    operatorsModule,
    pluginsModule,
    algorithmsModule,
    servicesModule,
  ] satisfies ContainerPart[]));
}
