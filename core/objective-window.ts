import type { Context } from './contracts/context.js';

/** The last few values of an objective, in slots. */
export class ObjectiveWindow {
  readonly #seen: { values: Float64Array; count: number };

  constructor(context: Context, length: number) {
    this.#seen = context.slots({ values: context.allocate(length), count: 0 });
  }

  /** Adds a value, and returns its relative distance from the mean of those before; Infinity for the first. */
  push(value: number): number {
    const { values, count } = this.#seen;
    const held = Math.min(count, values.length);
    let mean = 0;
    for (let i = 0; i < held; i++) mean += values[i] / held;
    values[this.#seen.count++ % values.length] = value;
    return held === 0 ? Infinity : value === mean ? 0 : Math.abs((value - mean) / mean);
  }

  clear(): void {
    this.#seen.count = 0;
  }
}
