type Holder = Record<string, unknown>;

/** Visits every number, boolean and typed array under a record, in a fixed order. */
function walk(holder: Holder, visit: (holder: Holder, key: string) => void): void {
  for (const key in holder) {
    const value = holder[key];
    if (typeof value === 'number' || typeof value === 'boolean' || ArrayBuffer.isView(value))
      visit(holder, key);
    else if (typeof value === 'object' && value !== null) walk(value as Holder, visit);
  }
}

const lengthOf = (value: unknown): number => (ArrayBuffer.isView(value) ? (value as Float64Array).length : 1);

/**
 * Named records that together are all of a run's changing state. Values are read and written through the
 * records' fields, so stages may swap two arrays of one length instead of copying them.
 */
export class Slots {
  readonly #records: { name: string; record: object }[] = [];

  add<State extends object>(name: string, record: State): State {
    this.#records.push({ name, record });
    return record;
  }

  /** The records added so far, without those to come. */
  soFar(): Slots {
    const slots = new Slots();
    slots.#records.push(...this.#records);
    return slots;
  }

  /** The name and length of every field: two runs can exchange values exactly when these agree. */
  layout(): [name: string, length: number][] {
    const fields: [string, number][] = [];
    for (const { name, record } of this.#records) {
      walk(record as Holder, (holder, key) => fields.push([`${name}.${key}`, lengthOf(holder[key])]));
    }
    return fields;
  }

  get size(): number {
    return this.layout().reduce((total, [, length]) => total + length, 0);
  }

  save(values: Float64Array): void {
    this.#each((holder, key, offset) => {
      const value = holder[key];
      if (ArrayBuffer.isView(value)) values.set(value as Float64Array, offset);
      else values[offset] = Number(value);
    });
  }

  restore(values: Float64Array): void {
    this.#each((holder, key, offset) => {
      const value = holder[key];
      if (ArrayBuffer.isView(value))
        (value as Float64Array).set(values.subarray(offset, offset + lengthOf(value)));
      else holder[key] = typeof value === 'boolean' ? values[offset] !== 0 : values[offset];
    });
  }

  #each(visit: (holder: Holder, key: string, offset: number) => void): void {
    let offset = 0;
    for (const { record } of this.#records) {
      walk(record as Holder, (holder, key) => {
        visit(holder, key, offset);
        offset += lengthOf(holder[key]);
      });
    }
  }
}
