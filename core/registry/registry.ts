import type { Container } from 'inversify';
import type { Kind } from '../contracts/kinds.js';
import type { Definition, Service, ServiceFactory } from '../contracts/plugin.js';
import { definitionOf } from '../define.js';
import { PluginError } from '../errors.js';
import type { ParsedSpec } from '../spec.js';
import { suggestion } from './nearest.js';
import { kinds, TOKENS } from './tokens.js';

interface Shelf {
  readonly builtIn: Map<string, Definition>;
  readonly user: Map<string, Definition>;
}

/** A container's plugins by name. Each run makes its own, and so sees whatever has been bound by then. */
export class Registry {
  readonly #container: Container | undefined;
  readonly #shelves = new Map<Kind, Shelf>();

  constructor(container: Container | undefined) {
    this.#container = container;
  }

  /** The plugins that a user's names reach. */
  list(only: readonly Kind[] = kinds): Definition[] {
    return only.flatMap((kind) => {
      const { builtIn, user } = this.#shelf(kind);
      return [...new Map([...builtIn, ...user]).values()];
    });
  }

  /** The definition that a spec means, among the given kinds in order of preference. */
  find(wanted: readonly Kind[], { name, attached, builtIn }: ParsedSpec): Definition {
    if (attached && !wanted.includes(attached.kind)) {
      throw new PluginError(
        `'${name}' is a plugin of kind '${attached.kind}', but one of kind '${wanted[0]}' is needed here.`,
      );
    }
    const shelves = (attached ? [attached.kind] : wanted).map((kind) => this.#shelf(kind));
    const first = (side: keyof Shelf): Definition | undefined =>
      shelves.find((shelf) => shelf[side].has(name))?.[side].get(name);
    const own = first('user');
    const found = own?.override ? own : (attached ?? (builtIn ? undefined : own) ?? first('builtIn'));
    if (!found) throw this.#unknown(wanted, name);
    return found;
  }

  /** The factory bound last, in the nearest container that binds the service. */
  factory<Instance>({ token, fallback }: Service<Instance>): ServiceFactory<Instance> {
    return this.#container?.getAll<ServiceFactory<Instance>>(token, { optional: true }).at(-1) ?? fallback;
  }

  #unknown(wanted: readonly Kind[], name: string): PluginError {
    const other = this.list().find(
      (definition) => definition.name === name && !wanted.includes(definition.kind),
    );
    const hint = other
      ? ` That is a plugin of kind '${other.kind}'.`
      : suggestion(
          name,
          this.list(wanted).map((known) => known.name),
        );
    return new PluginError(
      `Unknown ${wanted[0]} '${name}'.${hint || ' Pass its definition to createContainer, or use its typed helper.'}`,
    );
  }

  #shelf(kind: Kind): Shelf {
    const known = this.#shelves.get(kind);
    if (known) return known;
    const shelf: Shelf = { builtIn: new Map(), user: new Map() };
    for (const bound of new Set(
      this.#container?.getAll<Definition>(TOKENS[kind], { chained: true, optional: true }),
    )) {
      const definition = bound.kind === kind ? bound : definitionOf(kind, bound);
      const side = 'builtIn' in definition ? shelf.builtIn : shelf.user;
      if (side === shelf.user && side.has(definition.name)) {
        throw new PluginError(
          `Two ${kind} plugins are named '${definition.name}'. Rename one, or register only one.`,
        );
      }
      side.set(definition.name, definition);
    }
    this.#shelves.set(kind, shelf);
    return shelf;
  }
}
