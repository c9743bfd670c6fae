import { PluginContext, UnknownSpace } from '../core/context/context.js';
import { Environment, type Build } from '../core/context/environment.js';
import type { Space } from '../core/contracts/arrays.js';
import type { Context } from '../core/contracts/context.js';
import type { SolveOptions } from '../core/contracts/options.js';
import type { SpaceSpec } from '../core/contracts/problem.js';
import type { Random } from '../core/contracts/services.js';
import { InputError } from '../core/errors.js';
import { seededRandom } from '../core/random.js';
import { option, z } from '../core/schema.js';
import { spaceOf } from '../core/space.js';
import { validate } from '../core/validate.js';
import { defaultContainer } from '../problems/index.js';
import { ensure } from './failure.js';
import { identical, type Vector } from './vectors.js';

/** Without a `shape`, a plugin is checked on the one that its data fix, or else at an odd and an even size. */
export interface CheckOptions extends SpaceSpec, Pick<SolveOptions, 'container' | 'backend'> {
  /** Chooses the random inputs; 1 by default. */
  readonly seed?: number;
}

export const sharedOptions = { seed: z.int(), container: z.custom<object>() };

const schema = z
  .strictObject({
    ...sharedOptions,
    shape: option.shape(),
    complex: z.boolean(),
    channels: z.boolean(),
    backend: z.enum(['simd', 'plain']),
  })
  .partial();

// The second list is for plugins that refuse vectors.
const DEFAULT_SHAPES = [
  [[7], [8]],
  [
    [3, 5],
    [4, 4],
  ],
];
const GUARD = 0.123456789;

type Writer = (out: Float64Array, x: Float64Array) => unknown;

/** The memory and context in which one plugin is checked. Its calls watch for writes where none belong. */
export class Sandbox {
  readonly context: Context;
  readonly random: Random;
  readonly #environment: Environment;
  readonly #build: Build;
  readonly #buffers = new Map<string, Float64Array>();

  constructor(readonly options: CheckOptions) {
    validate(schema, options, 'options');
    this.#environment = new Environment({ ...options, container: options.container ?? defaultContainer() });
    this.#build = this.#environment.newBuild();
    this.context = PluginContext.root(this.#environment, this.#build, 'check');
    this.random = seededRandom(options.seed ?? 1);
  }

  release(): void {
    this.#environment.release();
  }

  /** The plugin on each space that it should be checked on. `spaceIn` reads the space that its data fix. */
  instances<Instance>(
    create: (space: Space | null) => Instance,
    spaceIn: (instance: Instance) => Space | undefined,
  ): { instance: Instance; space: Space; free: boolean }[] {
    const on = (shape: readonly number[], free: boolean) => {
      const space = spaceOf(shape, this.options);
      return { instance: create(space), space, free };
    };
    if (this.options.shape) return [on(this.options.shape, false)];
    try {
      const own = spaceIn(create(null));
      if (own && this.options.complex) return [on(own.shape, false)];
      if (own) return [{ instance: create(own), space: own, free: false }];
    } catch (error) {
      if (!(error instanceof UnknownSpace)) throw error;
    }
    let refusal: InputError | undefined;
    for (const shapes of DEFAULT_SHAPES) {
      const accepted = shapes.flatMap((shape) => {
        try {
          return [on(shape, true)];
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          refusal ??= error;
          return [];
        }
      });
      if (accepted.length > 0) return accepted;
    }
    throw new InputError(`${refusal?.message} The check chose that size itself; give it a shape.`);
  }

  /** The result of a call that must leave x alone. */
  read<Result>(name: string, call: (x: Float64Array) => Result, x: Vector): Result {
    return this.#guarded(name, 'input', x, (input) => {
      const result = call(input);
      if (!identical(input, x)) ensure(false, `${name} changed its input`, { before: x, after: input });
      return result;
    });
  }

  /** What a call writes to an `out` that was full of NaN. */
  write(name: string, call: Writer, x: Vector, size = x.length): number[] {
    return this.#guarded(name, 'out', new Array<number>(size).fill(NaN), (out) => {
      this.read(name, (input) => call(out, input), x);
      return Array.from(out);
    });
  }

  /** What a call writes when `out` is `x`. */
  writeInPlace(name: string, call: Writer, x: Vector): number[] {
    return this.#guarded(name, 'out', x, (out) => {
      call(out, out);
      return Array.from(out);
    });
  }

  saveSlots(): Float64Array {
    const saved = new Float64Array(this.#build.slots.size);
    this.#build.slots.save(saved);
    return saved;
  }

  restoreSlots(saved: Float64Array): void {
    this.#build.slots.restore(saved);
  }

  /** Lends `values` between two guards. That also puts them off the SIMD alignment, as a block may be. */
  #guarded<Result>(name: string, role: string, values: Vector, use: (array: Float64Array) => Result): Result {
    const { length } = values;
    const key = `${role} ${length}`;
    if (!this.#buffers.has(key)) this.#buffers.set(key, this.context.allocate(length + 2));
    const whole = this.#buffers.get(key)!.fill(GUARD);
    whole.set(values, 1);
    const result = use(whole.subarray(1, length + 1));
    ensure(whole[0] === GUARD && whole[length + 1] === GUARD, `${name} wrote past an end of its ${role}`);
    return result;
  }
}
