import { vectorKernels, type VectorKernels } from '../../kernels/vector.js';
import type { Workspace } from '../../kernels/workspace.js';
import { isList, isMatrixLike, looksSparse, readArray, spaceOfArray } from '../arrays.js';
import type { Space } from '../contracts/arrays.js';
import type { Context } from '../contracts/context.js';
import type { PluginDescription } from '../contracts/events.js';
import type { Kind } from '../contracts/kinds.js';
import type { Operator, OperatorInput } from '../contracts/operator.js';
import type { Definition, Spec } from '../contracts/plugin.js';
import type { Term } from '../contracts/term.js';
import { InputError, PluginError } from '../errors.js';
import { builtIn, isSpec, parseSpec } from '../spec.js';
import { validate } from '../validate.js';
import { adoptOperator, adoptTerm, assertComplete, assertFits, nameOf } from './adopt.js';
import type { Build, Environment } from './environment.js';
import { estimateNorm } from './norm.js';
import type { Entry } from './store.js';
import { summarise } from './summarise.js';

/** A plugin read a space that nothing has fixed yet; the model then tries its other terms first. */
export class UnknownSpace extends InputError {}

interface Place {
  readonly environment: Environment;
  readonly build: Build;
  /** Set inside `keep`, where memory belongs to the entry and not to the build. */
  readonly entry?: Entry;
  readonly space?: Space;
  readonly description: PluginDescription;
}

/** The spec of the plugin that reads a bare matrix or a pair of products. */
function operatorSpec(input: OperatorInput): Spec {
  if (isSpec(input)) return input;
  if (isList(input) || isMatrixLike(input)) return builtIn('dense', { matrix: input });
  if ('apply' in input)
    return builtIn('matrix-free', {
      ...input,
      apply: input.apply.bind(input),
      adjoint: input.adjoint?.bind(input),
    });
  return builtIn(looksSparse(input) ? 'sparse' : 'dense', {
    matrix: input,
  });
}

/** The context of one plugin. Its methods are fields, so that plugins can destructure it. */
export class PluginContext implements Context {
  readonly #place: Place;
  readonly knownSpace: Space | undefined;
  readonly workspace: Workspace;
  readonly vector: VectorKernels;

  constructor(place: Place) {
    this.#place = place;
    this.knownSpace = place.space;
    this.workspace = (place.entry ?? place.build).workspace;
    this.vector = this.workspace.load(vectorKernels);
  }

  static root(environment: Environment, build: Build, name: string): PluginContext {
    return new PluginContext({
      environment,
      build,
      description: { kind: 'run', name, options: {}, notes: {}, uses: [] },
    });
  }

  get description(): PluginDescription {
    return this.#place.description;
  }

  get space(): Space {
    if (this.knownSpace) return this.knownSpace;
    throw new UnknownSpace(
      `${this.description.name} needs the size of its variable, and nothing gives it. Add a shape or a start.`,
    );
  }

  readonly allocate: Context['allocate'] = (length) => this.workspace.allocate(length);

  readonly slots: Context['slots'] = (state) => {
    if (this.#place.entry)
      throw new PluginError(`${this.description.name}: operators and kept results cannot have slots.`);
    return this.#place.build.slots.add(this.description.name, state);
  };

  readonly array: Context['array'] = (input, name, options) => {
    const label = `${this.description.name}: ${name}`;
    const space = spaceOfArray(input, label);
    const data = this.workspace.allocate(space.size, { zeroed: false });
    readArray(data, input, label, options);
    return { data, space };
  };

  readonly term: Context['term'] = (input, given = this.knownSpace ?? null) => {
    const { environment, build } = this.#place;
    const space = given ?? undefined;
    let term: Term;
    if (isSpec(input)) {
      const { instance, definition } = this.#create(['prox', 'smooth'], input, undefined, space);
      term = adoptTerm(instance as Term, definition.name, definition.properties, environment.tally, build);
    } else if (typeof input === 'object' && (input?.prox || input?.gradient)) {
      term = adoptTerm(input, 'custom', undefined, environment.tally, build);
    } else {
      throw this.invalid(
        "a function must be a plugin's name, a spec { use, ...options }, or an object with a prox or a gradient.",
      );
    }
    assertFits(nameOf(term), term.space, space);
    if (space?.complex && !term.space && !term.properties?.complex) {
      throw new InputError(`${nameOf(term)} has no complex form, but its input is complex.`);
    }
    return term;
  };

  readonly operator: Context['operator'] = (input, given = this.knownSpace ?? null) => {
    const { tally } = this.#place.environment;
    const domain = given ?? undefined;
    let operator: Operator;
    if (typeof input !== 'string' && Object(input) !== input)
      throw this.invalid('an operator must be a matrix, a spec or { shape, apply, adjoint }.');
    if (!isSpec(input) && 'domain' in input) {
      assertComplete('operator', 'custom', input);
      operator = adoptOperator(input, 'custom', tally);
    } else {
      const kept = this.#keep(['operator', input, domain], (context) => {
        const { instance, definition } = context.#create(
          ['operator'],
          operatorSpec(input),
          undefined,
          domain,
        );
        return {
          operator: adoptOperator(instance as Operator, definition.name, tally),
          uses: context.description.uses,
        };
      });
      this.description.uses.push(...kept.uses);
      operator = kept.operator;
    }
    assertFits(`The operator ${nameOf(operator)}`, operator.domain, domain);
    return operator;
  };

  readonly plugin: Context['plugin'] = (kind, spec, subject, space = this.knownSpace) =>
    this.#create([kind], spec, subject, space).instance as never;

  readonly norm: Context['norm'] = (operator) => {
    const { norm, identity, orthogonalColumns, orthogonalRows } = operator.properties ?? {};
    const squared =
      orthogonalColumns ?? orthogonalRows ?? (identity === undefined ? undefined : identity ** 2);
    if (squared !== undefined) return Math.sqrt(squared);
    return (
      norm ??
      this.keep(['norm', operator], (context) => this.uncounted(() => estimateNorm(operator, context)))
    );
  };

  readonly service: Context['service'] = (service) => this.#place.environment.service(service);

  readonly keep: Context['keep'] = (key, build) => this.#keep(key, build);

  readonly uncounted: Context['uncounted'] = (work) => this.#place.environment.tally.uncounted(work);

  readonly count: Context['count'] = (call, amount) => this.#place.environment.tally.add(call, amount);

  readonly warn: Context['warn'] = (code, message) => {
    const { name } = this.description;
    const { warnings } = this.#place.build;
    if (!warnings.has(`${name} ${code}`))
      warnings.set(`${name} ${code}`, { code, message: `${name}: ${message}` });
  };

  readonly note: Context['note'] = (name, value) => {
    this.description.notes[name] = value;
  };

  readonly invalid: Context['invalid'] = (message) => new InputError(`${this.description.name}: ${message}`);

  /** Which of the given kinds a spec means. */
  kindOf(spec: Spec, kinds: readonly Kind[]): Kind {
    return this.#place.environment.registry.find(kinds, parseSpec(spec)).kind;
  }

  /** Tries to create something while the space is unknown; a failure leaves no trace in the description. */
  attempt<Result>(create: () => Result | undefined): Result | undefined {
    const { uses } = this.description;
    const before = uses.length;
    let result;
    try {
      result = create();
    } catch (error) {
      if (!(error instanceof UnknownSpace)) throw error;
    }
    if (result === undefined) uses.length = before;
    return result;
  }

  #keep<Kept>(key: unknown, build: (context: PluginContext) => Kept): Kept {
    const description = { ...this.description, uses: [] };
    return this.#place.environment.store.fetch(key, this.#place.entry, (entry) =>
      build(new PluginContext({ ...this.#place, entry, description })),
    ) as Kept;
  }

  #create(
    kinds: readonly Kind[],
    spec: Spec,
    subject: unknown,
    space: Space | undefined,
  ): { instance: unknown; definition: Definition } {
    const parsed = parseSpec(spec);
    const definition = this.#place.environment.registry.find(kinds, parsed);
    const { kind, name } = definition;
    const options = definition.options ? validate(definition.options, parsed.options, name) : parsed.options;
    const description = {
      kind,
      name,
      options: summarise(options) as Record<string, unknown>,
      notes: {},
      uses: [],
    };
    const instance = definition.create(
      options,
      new PluginContext({ ...this.#place, space, description }),
      subject as never,
    );
    assertComplete(kind, name, instance);
    this.description.uses.push(description);
    return { instance, definition };
  }
}
