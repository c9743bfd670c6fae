import { damaged } from '../messages.js';

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** `length` bytes from `start`, without a copy; refuses a range that the file does not hold. */
export function section(bytes: Uint8Array, start: number, length: number, what: string): Uint8Array {
  if (start < 0 || start + length > bytes.length) {
    throw damaged(`${what} needs ${length} bytes, but ${Math.max(0, bytes.length - start)} remain`);
  }
  return bytes.subarray(start, start + length);
}

/** Whether the bytes at `offset` are the character codes of `signature`. */
export function hasSignature(bytes: Uint8Array, signature: string, offset = 0): boolean {
  return [...signature].every((character, i) => bytes[offset + i] === character.charCodeAt(0));
}

export function concatenate(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export function utf8(bytes: Uint8Array): string {
  return decoder.decode(bytes);
}
