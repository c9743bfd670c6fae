import 'reflect-metadata/lite';
import { Container, ContainerModule, type Newable } from 'inversify';
import type { Kind } from '../contracts/kinds.js';
import type { Definition, Service } from '../contracts/plugin.js';
import { PluginError } from '../errors.js';
import { Registry } from './registry.js';
import { kinds, TOKENS } from './tokens.js';

/** What a `define…` call returns. */
export interface Registrable {
  readonly definition: Definition;
}

/** An `@injectable` class whose instances are plugins of the given kind. */
export type PluginClass = Newable<object> & { readonly kind: Kind };

export type ContainerPart = Registrable | PluginClass | ContainerModule | readonly ContainerPart[];

/**
 * A container module that binds each plugin to the token of its kind.
 *
 * @example export const myPlugins = pluginModule([clip, halving]);
 */
export function pluginModule(plugins: readonly (Registrable | PluginClass)[]): ContainerModule {
  return new ContainerModule(({ bind }) => {
    for (const plugin of plugins) {
      if ('definition' in plugin) bind(TOKENS[plugin.definition.kind]).toConstantValue(plugin.definition);
      else bind(TOKENS[plugin.kind]).to(plugin).inSingletonScope();
    }
  });
}

/** The same for the library's own plugins, which are marked so that a user's may shadow or override them. */
export function builtInModule(plugins: () => readonly Registrable[]): ContainerModule {
  return new ContainerModule(({ bind }) => {
    for (const { definition } of plugins()) {
      bind(TOKENS[definition.kind]).toConstantValue(Object.create(definition, { builtIn: { value: true } }));
    }
  });
}

/** A module that binds services to their defaults, so that classes can inject them. */
export function serviceModule(services: readonly Service<unknown>[]): ContainerModule {
  return new ContainerModule(({ bind }) => {
    for (const { token, fallback } of services) bind(token).toConstantValue(fallback);
  });
}

function moduleOf(part: Exclude<ContainerPart, readonly ContainerPart[]>): ContainerModule {
  const fields = Object(part) as { load?: unknown; definition?: unknown; kind?: Kind };
  if (typeof fields.load === 'function') return part as ContainerModule;
  if (fields.definition || (typeof part === 'function' && fields.kind && kinds.includes(fields.kind))) {
    return pluginModule([part as Registrable | PluginClass]);
  }
  throw new PluginError(
    'A container takes what a define… call returned, a ContainerModule, or a class with a static `kind`.',
  );
}

/** A container of the given plugins and modules, over those of `parent`. Two of one name and kind are an error. */
export function containerOf(parts: readonly ContainerPart[], parent?: Container): Container {
  const container = new Container({ parent });
  const flat = (parts as unknown[]).flat(Infinity) as Parameters<typeof moduleOf>[0][];
  for (const part of new Set(flat)) container.load(moduleOf(part));
  if (parts.length > 0) new Registry(container).list();
  return container;
}

/** A container of only the given plugins, classes and modules. */
export function createContainer(...parts: ContainerPart[]): Container {
  return containerOf(parts);
}
