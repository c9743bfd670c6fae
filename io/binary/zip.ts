import { InputError } from '../../core/errors.js';
import { checkLimit } from '../limits.js';
import { damaged, quote } from '../messages.js';
import { hasSignature, section, utf8, viewOf } from './bytes.js';
import { crc32, inflate, inflateStart, verify } from './inflate.js';

export interface ZipEntry {
  readonly name: string;
  /** The unpacked size that the directory claims. */
  readonly size: number;
  /** At least the first `length` bytes, unverified. */
  start(length: number): Uint8Array;
  read(): Uint8Array;
}

const STORED = 0;
const DEFLATED = 8;
const SEE_ZIP64 = 0xffffffff;

/** Lists a ZIP archive. fflate's own reader trusts the claimed sizes and checks no CRC, so it only inflates here. */
export function zipEntries(bytes: Uint8Array): ZipEntry[] {
  const directory = findDirectory(bytes);
  const entries: ZipEntry[] = [];
  for (let offset = 0; offset < directory.length;) {
    const header = viewOf(section(directory, offset, 46, 'a ZIP directory entry'));
    if (!hasSignature(directory, 'PK\x01\x02', offset)) throw damaged('the ZIP directory is broken');
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((at) => header.getUint16(at, true));
    const name = section(directory, offset + 46, nameLength, 'a name');
    const extra = section(directory, offset + 46 + nameLength, extraLength, 'a ZIP extra field');
    entries.push(openEntry(bytes, header, name, extra));
    offset += 46 + nameLength + extraLength + commentLength;
    if (offset > directory.length) throw damaged('the ZIP directory is broken');
  }
  checkLimit(
    entries.reduce((total, { size }) => total + size, 0),
    'unpacked bytes',
  );
  return entries;
}

function findDirectory(bytes: Uint8Array): Uint8Array {
  // The closing record is followed only by a comment of at most 65535 bytes.
  const earliest = Math.max(0, bytes.length - 22 - 0xffff);
  let end = bytes.length - 22;
  while (end >= earliest && !hasSignature(bytes, 'PK\x05\x06', end)) end--;
  if (end < earliest) throw damaged('the ZIP directory at its end is missing');
  const view = viewOf(bytes);
  let [length, start] = [12, 16].map((at) => view.getUint32(end + at, true));
  if (end >= 20 && hasSignature(bytes, 'PK\x06\x07', end - 20)) {
    const record = viewOf(section(bytes, Number(view.getBigUint64(end - 12, true)), 56, 'the ZIP64 record'));
    [length, start] = [40, 48].map((at) => Number(record.getBigUint64(at, true)));
  } else if (start + length !== end) throw damaged('the ZIP directory is not where it should be');
  return section(bytes, start, length, 'the ZIP directory');
}

function openEntry(bytes: Uint8Array, header: DataView, rawName: Uint8Array, extra: Uint8Array): ZipEntry {
  const name = utf8(rawName);
  const wide = zip64Fields(extra);
  const [size, packedSize, offset] = [24, 20, 42].map((at) => {
    const value = header.getUint32(at, true);
    return value === SEE_ZIP64 ? (wide.shift() ?? value) : value;
  });
  const method = header.getUint16(10, true);
  if (header.getUint16(8, true) & 1 || (method !== STORED && method !== DEFLATED)) {
    throw new InputError(
      `${quote(name)} is encrypted, or packed by a method other than deflate. Save it plainly.`,
    );
  }
  const local = viewOf(section(bytes, offset, 30, quote(name)));
  const localName = section(bytes, offset + 30, local.getUint16(26, true), quote(name));
  if (utf8(localName) !== name) throw damaged(`the two names of ${quote(name)} differ`);
  const packed = section(
    bytes,
    offset + 30 + localName.length + local.getUint16(28, true),
    packedSize,
    quote(name),
  );
  if (method === STORED && size !== packedSize) throw damaged(`the two sizes of ${quote(name)} differ`);
  return {
    name,
    size,
    start: (length) => (method === STORED ? packed : inflateStart(packed, 'deflate', length)),
    read() {
      const content = method === STORED ? packed : inflate(packed, 'deflate', size);
      verify(crc32(content), header.getUint32(16, true));
      return content;
    },
  };
}

function zip64Fields(extra: Uint8Array): number[] {
  const view = viewOf(extra);
  for (let at = 0; at + 4 <= extra.length; at += 4 + view.getUint16(at + 2, true)) {
    if (view.getUint16(at, true) !== 1) continue;
    const field = viewOf(section(extra, at + 4, view.getUint16(at + 2, true), 'a ZIP64 field'));
    return Array.from({ length: field.byteLength >> 3 }, (_, i) => Number(field.getBigUint64(8 * i, true)));
  }
  return [];
}
