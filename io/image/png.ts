import { decode } from 'fast-png';
import { zlibSync } from 'fflate';
import { concatenate, section, utf8, viewOf } from '../binary/bytes.js';
import { crc32, inflate, verify } from '../binary/inflate.js';
import type { Picture } from '../data.js';
import { checkLimit } from '../limits.js';
import { damaged, decoding } from '../messages.js';

const SIGNATURE_LENGTH = 8;
const INDEXED = 3;
/** The samples in a pixel and the bit depths allowed, by colour type. */
const COLOUR_TYPES: Partial<Record<number, { channels: number; depths: number[] }>> = {
  0: { channels: 1, depths: [1, 2, 4, 8, 16] },
  2: { channels: 3, depths: [8, 16] },
  [INDEXED]: { channels: 1, depths: [1, 2, 4, 8] },
  4: { channels: 2, depths: [8, 16] },
  6: { channels: 4, depths: [8, 16] },
};
/** The first column and row of each interlacing pass, and its steps across and down. */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];
const NOT_INTERLACED = [[0, 0, 1, 1]];

/**
 * fast-png undoes the row filters. The rest is here because it inflates without bound, pads short data with
 * zeros, leaves samples of under 8 bits packed, and misreads them when interlaced.
 */
export function readPng(bytes: Uint8Array, notes: string[]): Picture {
  const chunks = readChunks(bytes);
  const header = section(chunks.get('IHDR')?.[0] ?? new Uint8Array(), 0, 13, 'the PNG header');
  const [width, height] = [0, 4].map((at) => viewOf(header).getUint32(at));
  const [depth, colourType, , , interlace] = header.subarray(8);
  const { channels = 0, depths = [] } = COLOUR_TYPES[colourType] ?? {};
  if (!depths.includes(depth) || interlace > 1 || width * height === 0)
    throw damaged('the PNG header is invalid');
  checkLimit(width * height, 'pixels');

  const passes = (interlace ? ADAM7 : NOT_INTERLACED)
    .map(([left, top, across, down]) => {
      const columns = Math.ceil((width - left) / across);
      const rows = Math.ceil((height - top) / down);
      return {
        left,
        top,
        across,
        down,
        columns,
        rows,
        rowBytes: Math.ceil((columns * channels * depth) / 8),
      };
    })
    .filter(({ columns, rows }) => columns > 0 && rows > 0);
  const size = passes.reduce((total, { rows, rowBytes }) => total + rows * (rowBytes + 1), 0);
  let filtered = inflate(concatenate(chunks.get('IDAT') ?? []), 'zlib', size);

  const samples = new (depth === 16 ? Uint16Array : Uint8Array)(width * height * channels);
  for (const { left, top, across, down, columns, rows, rowBytes } of passes) {
    const pass = plainPng(bytes, header, columns, rows, filtered.subarray(0, rows * (rowBytes + 1)));
    filtered = filtered.subarray(rows * (rowBytes + 1));
    const { data } = decoding('the PNG image', () => decode(pass));
    for (let y = 0, from = 0; y < rows; y++) {
      for (let x = 0; x < columns; x++) {
        const to = ((top + y * down) * width + left + x * across) * channels;
        if (depth >= 8)
          for (let channel = 0; channel < channels; channel++) samples[to + channel] = data[from++];
        else
          samples[to] =
            (data[y * rowBytes + ((x * depth) >> 3)] >> (8 - depth - ((x * depth) & 7))) & (2 ** depth - 1);
      }
    }
  }

  if (chunks.has('acTL')) notes.push('The PNG is animated; only its default image was read.');
  if (colourType === INDEXED)
    return { kind: 'image', ...lookUp(samples, [height, width], chunks), bitDepth: 8, notes };
  if (chunks.has('tRNS')) notes.push('The PNG marks one colour as transparent; it was read as that colour.');
  const shape = channels === 1 ? [height, width] : [height, width, channels];
  return { kind: 'image', samples, shape, bitDepth: depth, notes };
}

type Chunks = Map<string, Uint8Array[]>;

function readChunks(bytes: Uint8Array): Chunks {
  const chunks: Chunks = new Map();
  for (let offset = SIGNATURE_LENGTH; !chunks.has('IEND');) {
    const length = viewOf(section(bytes, offset, 4, 'a PNG chunk')).getUint32(0);
    const chunk = section(bytes, offset + 4, length + 8, 'a PNG chunk');
    verify(crc32(chunk.subarray(0, -4)), viewOf(chunk).getUint32(length + 4));
    const type = utf8(chunk.subarray(0, 4));
    if (!chunks.has(type)) chunks.set(type, []);
    chunks.get(type)?.push(chunk.subarray(4, -4));
    offset += length + 12;
  }
  return chunks;
}

/** One pass as a PNG of its own, without checksums, which fast-png does not ask for. */
function plainPng(
  file: Uint8Array,
  header: Uint8Array,
  width: number,
  height: number,
  rows: Uint8Array,
): Uint8Array {
  const own = Uint8Array.from(header);
  viewOf(own).setUint32(0, width);
  viewOf(own).setUint32(4, height);
  own[12] = 0;
  const chunks = { IHDR: own, IDAT: zlibSync(rows, { level: 0 }), IEND: new Uint8Array() };
  const parts = Object.entries(chunks).flatMap(([type, body]) => {
    const start = new TextEncoder().encode(`size${type}`);
    viewOf(start).setUint32(0, body.length);
    return [start, body, new Uint8Array(4)];
  });
  return concatenate([file.subarray(0, SIGNATURE_LENGTH), ...parts]);
}

function lookUp(
  indices: Picture['samples'],
  shape: number[],
  chunks: Chunks,
): Pick<Picture, 'samples' | 'shape'> {
  const palette = chunks.get('PLTE')?.[0] ?? new Uint8Array();
  const alphas = chunks.get('tRNS')?.[0];
  const channels = alphas ? 4 : 3;
  const samples = new Uint8Array(indices.length * channels);
  for (let i = 0; i < indices.length; i++) {
    const index = indices[i];
    if (3 * index + 3 > palette.length) throw damaged(`the palette has no colour ${index}`);
    for (let channel = 0; channel < 3; channel++)
      samples[i * channels + channel] = palette[3 * index + channel];
    if (alphas) samples[i * channels + 3] = index < alphas.length ? alphas[index] : 255;
  }
  return { samples, shape: [...shape, channels] };
}
