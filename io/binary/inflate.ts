import { Gunzip, Inflate, Unzlib } from 'fflate';
import { checkLimit } from '../limits.js';
import { damaged, decoding } from '../messages.js';
import { concatenate, section, viewOf } from './bytes.js';

const DECODERS = { deflate: Inflate, zlib: Unzlib, gzip: Gunzip };
type Wrapper = keyof typeof DECODERS;

/** Deflate cannot shrink data by more than this. */
const BEST_RATIO = 1032;

/** Feeds the stream in steps, so that a false size is found out before much is unpacked. Stops past `most` bytes. */
function unpack(packed: Uint8Array, wrapper: Wrapper, most: number): Uint8Array {
  const step = most < 4096 ? 256 : 16384;
  const parts: Uint8Array[] = [];
  let length = 0;
  const stream = new DECODERS[wrapper]((part: Uint8Array) => {
    parts.push(part);
    length += part.length;
  });
  decoding('compressed data', () => {
    for (let start = 0; start < packed.length && length <= most; start += step) {
      stream.push(packed.subarray(start, start + step), start + step >= packed.length);
    }
  });
  return concatenate(parts);
}

/** At least the first `length` bytes of a stream, if it has that many. Nothing is verified. */
export function inflateStart(packed: Uint8Array, wrapper: Wrapper, length: number): Uint8Array {
  return unpack(packed, wrapper, length);
}

/** Unpacks a stream that must hold exactly `size` bytes, and verifies its checksum, which fflate does not. */
export function inflate(packed: Uint8Array, wrapper: Wrapper, size: number): Uint8Array {
  checkLimit(size, 'unpacked bytes');
  if (size > BEST_RATIO * packed.length) {
    throw damaged(`${packed.length} compressed bytes cannot hold the ${size} that are claimed`);
  }
  const bytes = unpack(packed, wrapper, size);
  if (bytes.length !== size) {
    throw damaged(
      `compressed data holds ${bytes.length > size ? 'more' : 'fewer'} than the ${size} bytes claimed`,
    );
  }
  if (wrapper === 'zlib') verify(adler32(bytes), trailer(packed, 4).getUint32(0));
  if (wrapper === 'gzip') verify(crc32(bytes), trailer(packed, 8).getUint32(0, true));
  return bytes;
}

export function gunzip(packed: Uint8Array): Uint8Array {
  return inflate(packed, 'gzip', trailer(packed, 4).getUint32(0, true));
}

function trailer(packed: Uint8Array, length: number): DataView {
  return viewOf(section(packed, packed.length - length, length, 'the checksum'));
}

export function verify(computed: number, stored: number): void {
  if (computed !== stored) throw damaged('a checksum does not match');
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

export function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

function adler32(bytes: Uint8Array): number {
  // The sums stay within 31 bits over a block of this length.
  const block = 2048;
  let low = 1;
  let high = 0;
  for (let start = 0; start < bytes.length; start += block) {
    const end = Math.min(start + block, bytes.length);
    for (let i = start; i < end; i++) {
      low += bytes[i];
      high += low;
    }
    low %= 65521;
    high %= 65521;
  }
  return high * 65536 + low;
}
