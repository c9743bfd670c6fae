// Jobs, results and errors in the form in which they cross between threads.
import type { Container } from 'inversify';
import { isObservable, type Observable } from 'rxjs';
import { isMatrixLike } from '../core/arrays.js';
import type { Kind } from '../core/contracts/kinds.js';
import type { Definition } from '../core/contracts/plugin.js';
import { DivergenceError, InputError, PluginError, ProxflowError } from '../core/errors.js';
import { Registry } from '../core/registry/registry.js';
import { builtIn, isPlainObject, isSpec, parseSpec, specOf } from '../core/spec.js';
import { defaultContainer } from '../problems/index.js';

/** Structured cloning drops symbols, so what they said about a spec travels under this key. */
const MARK = 'proxflow:mark';

/** Names a definition that the other side must have too. */
export interface PluginName {
  readonly kind: Kind;
  readonly name: string;
}

type Mark = { readonly input: number } | { readonly builtIn: boolean; readonly kind?: Kind };

/** Buffers that have been given away; Node 20 has no `detached` to ask. */
const givenAway = new WeakSet<ArrayBufferLike>();

/** Numbers, not specs: such a list is cloned as it is, without a walk. */
const isNumbers = (list: readonly unknown[]): boolean => list.every((item) => typeof item === 'number');

const mapFields = (
  value: object,
  change: (field: unknown, key: string) => unknown,
): Record<string, unknown> =>
  Object.fromEntries(Object.entries(value).map(([key, field]) => [key, change(field, key)]));

/** Turns problems and options into values that `postMessage` can clone. Make one for each message. */
export class Packer {
  /** The Observables that were met, each once. A packed value refers to them by index. */
  readonly inputs: { readonly path: string; readonly source: Observable<unknown> }[] = [];
  readonly #buffers = new Set<ArrayBuffer>();
  /** What appears twice must arrive as one object, since kept results are found by identity. */
  readonly #packed = new Map<unknown, unknown>();
  readonly #registry = new Registry(defaultContainer());

  /** `path` is what errors call the value. */
  pack(value: unknown, path: string): unknown {
    if (Object(value) !== value) return value;
    if (!this.#packed.has(value)) {
      this.#packed.set(value, undefined);
      this.#packed.set(value, this.#convert(value as object, path));
    }
    const packed = this.#packed.get(value);
    if (packed === undefined) throw new InputError(`${path} contains itself.`);
    return packed;
  }

  /** The buffers of the arrays packed so far, to be transferred: their owner loses them. */
  giveAway(): ArrayBuffer[] {
    for (const buffer of this.#buffers) givenAway.add(buffer);
    return [...this.#buffers];
  }

  #convert(value: object, path: string): unknown {
    if (ArrayBuffer.isView(value)) return this.#array(value, path);
    if (Array.isArray(value))
      return isNumbers(value) ? value : value.map((item, i) => this.pack(item, `${path}[${i}]`));
    if (isObservable(value)) return { [MARK]: { input: this.inputs.push({ path, source: value }) - 1 } };
    if (isMatrixLike(value))
      return Array.from({ length: value.rows }, (_, i) =>
        Float64Array.from({ length: value.columns }, (_, j) => value.get(i, j)),
      );
    const fields = (object: object): object =>
      mapFields(object, (field, key) => this.pack(field, `${path}.${key}`));
    if (
      isSpec(value) &&
      (typeof value === 'function' || typeof (value as { use?: unknown }).use === 'string')
    ) {
      const { name, options, attached, builtIn } = parseSpec(value);
      const mark = attached
        ? { kind: attached.kind, builtIn: this.#isBuiltIn(attached) }
        : builtIn && { builtIn };
      return { ...fields(options), use: name, ...(mark && { [MARK]: mark }) };
    }
    if (typeof value === 'function') {
      throw new InputError(
        `${path} is a function, which cannot be sent to another thread. Make it a plugin, load that there, and pass its spec.`,
      );
    }
    if (isPlainObject(value)) return fields(value);
    const { data, width, height } = value as Partial<ImageData>;
    if (ArrayBuffer.isView(data) && typeof width === 'number') return fields({ data, width, height });
    // A class keeps its methods on its prototype, where cloning would lose them silently.
    const methods = Object.getOwnPropertyNames(Object.getPrototypeOf(value)).filter(
      (key) => key !== 'constructor',
    );
    if (methods.length === 0) return fields(value);
    throw new InputError(
      `${path} is an instance of ${value.constructor.name}, which cannot be sent to another thread. Pass plain data or a plugin's spec.`,
    );
  }

  #array(view: ArrayBufferView, path: string): ArrayBufferView {
    const { buffer } = view;
    if (givenAway.has(buffer))
      throw new InputError(
        `${path} was transferred to a worker by an earlier run. Leave transfer off to use it again.`,
      );
    // Cloning a view would copy all of its buffer, and transferring it would take the neighbours too.
    if (view.byteLength < buffer.byteLength && 'length' in view) return Uint8Array.prototype.slice.call(view);
    if (buffer instanceof ArrayBuffer) this.#buffers.add(buffer);
    return view;
  }

  #isBuiltIn(definition: Definition): boolean {
    return this.#registry
      .list([definition.kind])
      .some((known) => Object.getPrototypeOf(known) === definition);
  }
}

/** The user's plugins in a container that hide built-in ones. A thread without them would solve another problem. */
export function shadowingPlugins(container: Container | undefined): PluginName[] {
  const builtIns = new Registry(defaultContainer());
  return new Registry(container)
    .list()
    .filter((own) => !('builtIn' in own) && builtIns.list([own.kind]).some(({ name }) => name === own.name))
    .map(({ kind, name }) => ({ kind, name }));
}

/** The user's own plugin of this name, on the receiving side. */
export function userPlugin({ kind, name }: PluginName, container: Container): Definition {
  const found = new Registry(container).list([kind]).find((own) => own.name === name && !('builtIn' in own));
  if (found) return found;
  throw new PluginError(
    `The ${kind} plugin '${name}' is not loaded in the worker. Give it a worker file that calls serve(createContainer(yourPlugin)).`,
  );
}

/** Undoes `pack`, with the definitions of `container` and with `inputs` in place of the sender's Observables. */
export function unpack(
  packed: unknown,
  container: Container,
  inputs: readonly Observable<unknown>[] = [],
): unknown {
  const registry = new Registry(container);
  const known = new Map<unknown, unknown>();
  const convert = (value: object): unknown => {
    if (Array.isArray(value)) return isNumbers(value) ? value : value.map(visit);
    const { [MARK]: mark, ...rest } = value as { [MARK]?: Mark; use?: string };
    if (mark && 'input' in mark) return inputs[mark.input];
    const fields = mapFields(rest, visit);
    if (!mark) return fields;
    const name = rest.use!;
    const { kind } = mark;
    if (!kind) return builtIn(name, fields);
    const definition = mark.builtIn
      ? registry.find([kind], parseSpec(builtIn(name)))
      : userPlugin({ kind, name }, container);
    return specOf(definition, fields);
  };
  const visit = (value: unknown): unknown => {
    if (!Array.isArray(value) && !isPlainObject(value)) return value;
    if (!known.has(value)) known.set(value, convert(value));
    return known.get(value);
  };
  return visit(packed);
}

export interface PackedError {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  readonly iteration?: number;
}

export function packError(error: unknown): PackedError {
  if (!(error instanceof Error)) return { name: 'Error', message: String(error) };
  const { name, message, stack, iteration } = error as DivergenceError;
  return { name, message, stack, ...(typeof iteration === 'number' && { iteration }) };
}

const ERROR_TYPES = new Map<string, new (message: string, iteration: never) => Error>(
  Object.entries({ ProxflowError, InputError, PluginError, DivergenceError, RangeError, TypeError }),
);

/** An error of the same type, with the stack of the thread that threw it. */
export function unpackError({ name, message, stack, iteration }: PackedError): Error {
  const error = new (ERROR_TYPES.get(name) ?? Error)(message, iteration as never);
  return Object.assign(error, { name }, stack && { stack });
}
