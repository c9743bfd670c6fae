import { Workspace } from '../../kernels/workspace.js';
import type { Warning } from '../contracts/events.js';
import type { Job } from '../contracts/options.js';
import type { Service } from '../contracts/plugin.js';
import type { Communicator } from '../contracts/services.js';
import { Registry } from '../registry/registry.js';
import { COMMUNICATOR } from '../services.js';
import { Slots } from '../slots.js';
import { Store } from './store.js';
import { Tally } from './tally.js';

/** What belongs to one build of a problem, and is dropped when a revision rebuilds it. */
export class Build {
  readonly slots = new Slots();
  readonly warnings = new Map<string, Warning>();
  asynchronous = false;
  released = false;

  constructor(readonly workspace: Workspace) {}

  release(): void {
    this.released = true;
    this.workspace.release();
  }
}

/** What all the revisions of one run share: memory, the registry, services and kept results. */
export class Environment {
  readonly workspace: Workspace;
  readonly registry: Registry;
  readonly store: Store;
  readonly tally = new Tally();
  readonly #services = new Map<symbol, unknown>();

  constructor(
    { container, backend, crewedHeap }: Pick<Job['options'], 'container' | 'backend' | 'crewedHeap'>,
    communicator?: Communicator,
  ) {
    this.registry = new Registry(container);
    this.workspace = Workspace.open(backend, crewedHeap);
    this.store = new Store(this.workspace);
    if (communicator) this.#services.set(COMMUNICATOR.token, communicator);
  }

  service<Instance>(service: Service<Instance>): Instance {
    if (!this.#services.has(service.token))
      this.#services.set(service.token, this.registry.factory(service)(this.workspace));
    return this.#services.get(service.token) as Instance;
  }

  newBuild(): Build {
    return new Build(this.workspace.scope());
  }

  release(): void {
    this.workspace.release();
  }
}
