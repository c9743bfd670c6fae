import { isList, isMatrixLike } from '../arrays.js';
import { isSpec, parseSpec } from '../spec.js';

/** Two 32-bit multiplicative lanes: enough to tell problems apart, and no defence against forgery. */
class Hash {
  #low = 0x811c9dc5;
  #high = 0x9e3779b9;
  readonly #bytes = new DataView(new ArrayBuffer(8));

  word(word: number): void {
    this.#low = Math.imul(this.#low ^ word, 0x01000193);
    this.#high = Math.imul(((this.#high << 13) | (this.#high >>> 19)) ^ word, 0x85ebca6b);
  }

  number(value: number): void {
    this.#bytes.setFloat64(0, value + 0);
    this.word(this.#bytes.getUint32(0));
    this.word(this.#bytes.getUint32(4));
  }

  text(text: string): void {
    this.word(text.length);
    for (let i = 0; i < text.length; i++) this.word(text.charCodeAt(i));
  }

  value(value: unknown): void {
    if (typeof value === 'number' || typeof value === 'bigint') return this.number(Number(value));
    if (typeof value === 'function') return this.text(isSpec(value) ? parseSpec(value).name : 'function');
    if (typeof value !== 'object' || value === null) return this.text(String(value));
    if (isMatrixLike(value)) {
      const row = (i: number): number[] => Array.from({ length: value.columns }, (_, j) => value.get(i, j));
      this.word(value.rows);
      for (let i = 0; i < value.rows; i++) this.value(row(i));
    } else if (isList(value)) {
      this.word(value.length);
      for (let i = 0; i < value.length; i++) this.value(value[i]);
    } else {
      const fields = Object.entries(value).filter(([, field]) => field !== undefined);
      if (fields.length === 1 && fields[0][0] === 'use') return this.value(fields[0][1]);
      for (const [key, field] of fields.sort(([a], [b]) => (a < b ? -1 : 1))) {
        this.text(key);
        this.value(field);
      }
    }
  }

  toString(): string {
    return [this.#high, this.#low].map((lane) => (lane >>> 0).toString(16).padStart(8, '0')).join('');
  }
}

/** Identifies plain data by its values. Stored checkpoints hold this, so it must never change. */
export function fingerprint(value: unknown): string {
  const hash = new Hash();
  hash.value(value);
  return hash.toString();
}

let crcTable: Int32Array | undefined;

/** The CRC-32 of zip and PNG. */
export function crc32(bytes: Uint8Array): number {
  crcTable ??= Int32Array.from({ length: 256 }, (_, entry) => {
    for (let bit = 0; bit < 8; bit++) entry = entry & 1 ? 0xedb88320 ^ (entry >>> 1) : entry >>> 1;
    return entry;
  });
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = crcTable[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}
