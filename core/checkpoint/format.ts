// The bytes of a checkpoint; docs/checkpoints.md is the specification.
import { InputError } from '../errors.js';
import { z } from '../schema.js';
import { crc32 } from './hash.js';

const MAGIC = 'PROXFLOW';
const VERSION = 1;
const PREAMBLE = 16;
const TRAILER = 4;

const headerSchema = z.object({
  problem: z.string(),
  algorithm: z.string(),
  assembly: z.string(),
  iteration: z.int().nonnegative(),
  status: z.enum(['running', 'converged', 'stalled', 'infeasible', 'stopped']).catch('running'),
  counts: z.object({ operator: z.number(), adjoint: z.number(), prox: z.number() }),
  lengths: z.tuple([z.int().nonnegative(), z.int().nonnegative(), z.int().nonnegative()]),
});

export interface Checkpoint extends Omit<z.output<typeof headerSchema>, 'lengths'> {
  readonly x: Float64Array;
  readonly multiplier: Float64Array;
  readonly slots: Float64Array;
}

export function encodeCheckpoint({ x, multiplier, slots, ...fields }: Checkpoint): Uint8Array {
  const arrays = [x, multiplier, slots];
  const encoder = new TextEncoder();
  const header = encoder.encode(JSON.stringify({ ...fields, lengths: arrays.map((array) => array.length) }));
  const bytes = new Uint8Array(
    PREAMBLE + header.length + 8 * (x.length + multiplier.length + slots.length) + TRAILER,
  );
  const view = new DataView(bytes.buffer);
  bytes.set(encoder.encode(MAGIC));
  view.setUint32(8, VERSION, true);
  view.setUint32(12, header.length, true);
  bytes.set(header, PREAMBLE);
  let offset = PREAMBLE + header.length;
  for (const array of arrays)
    for (let i = 0; i < array.length; i++, offset += 8) view.setFloat64(offset, array[i], true);
  view.setUint32(offset, crc32(bytes.subarray(0, offset)), true);
  return bytes;
}

function parseHeader(text: string): z.output<typeof headerSchema> | undefined {
  try {
    return headerSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

export function decodeCheckpoint(bytes: Uint8Array): Checkpoint {
  const decoder = new TextDecoder();
  const damaged = (how: string): InputError =>
    new InputError(`The checkpoint is damaged: ${how}. Use an earlier one, or start afresh.`);
  if (decoder.decode(bytes.subarray(0, 8)) !== MAGIC)
    throw new InputError('This is not a proxflow checkpoint: it does not begin with PROXFLOW.');
  if (bytes.length < PREAMBLE + TRAILER) throw damaged('it is cut short');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const version = view.getUint32(8, true);
  if (version > VERSION) {
    throw new InputError(
      `The checkpoint has format version ${version}, from a newer release; this one reads up to ${VERSION}. Upgrade proxflow.`,
    );
  }
  const end = bytes.length - TRAILER;
  if (crc32(bytes.subarray(0, end)) !== view.getUint32(end, true))
    throw damaged('its checksum does not match');
  let offset = PREAMBLE + view.getUint32(12, true);
  const header = parseHeader(decoder.decode(bytes.subarray(PREAMBLE, offset)));
  if (!header || offset + 8 * (header.lengths[0] + header.lengths[1] + header.lengths[2]) !== end)
    throw damaged('its header does not describe its contents');
  const { lengths, ...fields } = header;
  const [x, multiplier, slots] = lengths.map((length) => {
    const array = new Float64Array(length);
    for (let i = 0; i < length; i++, offset += 8) array[i] = view.getFloat64(offset, true);
    return array;
  });
  return { ...fields, x, multiplier, slots };
}
