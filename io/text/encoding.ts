import { InputError } from '../../core/errors.js';
import { concatenate, hasSignature, viewOf } from '../binary/bytes.js';
import { damaged, quote, setting } from '../messages.js';

/** Longest first: the mark of UTF-32LE begins with that of UTF-16LE. */
const BYTE_ORDER_MARKS = [
  ['\xff\xfe\0\0', 'utf-32le'],
  ['\0\0\xfe\xff', 'utf-32be'],
  ['\xef\xbb\xbf', 'utf-8'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
] as const;

/** Windows-1252 from 0x80 to 0x9f, which Node 20 decodes as control characters. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const CHUNK = 1 << 16;
const SAMPLE = 4096;
const END_OF_FILE_MARK = 0x1a;

/** Any text as UTF-8 without a byte-order mark. Text that is UTF-8 already is not copied. */
export function toUtf8(bytes: Uint8Array, encoding: string | undefined, notes: string[]): Uint8Array {
  const [mark = '', marked] = BYTE_ORDER_MARKS.find(([signature]) => hasSignature(bytes, signature)) ?? [];
  const body = bytes.subarray(mark.length);
  const known = marked ?? encoding ?? wideEncoding(body);
  let text = convert(body, known ?? 'utf-8');
  if (!text && marked) throw damaged(`it is marked as ${marked}, but is not valid in that encoding`);
  if (!text && known) throw new InputError(`The file is not ${known} text. Set ${setting('encoding')}.`);
  if (!text) {
    text = convert(body, 'windows-1252') ?? body;
    notes.push(
      `The text is not UTF-8 and was read as windows-1252. If names look wrong, set ${setting('encoding')}.`,
    );
  }
  if (text.subarray(0, SAMPLE).includes(0)) {
    throw new InputError(
      'The format is unknown. Readable are CSV and other text tables, xlsx, LIBSVM, Matrix Market, JSON, .npy, .npz, MATLAB v5 to v7, PNG and JPEG.',
    );
  }
  // Tools that add a mark without looking leave two.
  if (hasSignature(text, '\xef\xbb\xbf')) text = text.subarray(3);
  return text.at(-1) === END_OF_FILE_MARK ? text.subarray(0, -1) : text;
}

/** UTF-16 without a mark shows in its digits and separators, whose upper byte is zero. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, SAMPLE);
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  if (Math.max(...zeros) <= sample.length / 4 || Math.min(...zeros) > sample.length / 16) return undefined;
  return zeros[0] > zeros[1] ? 'utf-16be' : 'utf-16le';
}

/** Undefined when the bytes are not valid in that encoding. */
function convert(bytes: Uint8Array, encoding: string): Uint8Array | undefined {
  const decoder = decoderFor(encoding);
  const unchanged = decoder.encoding === 'utf-8';
  if (unchanged && isAscii(bytes)) return bytes;
  const parts: Uint8Array[] = [];
  try {
    for (let start = 0; start < bytes.length; start += CHUNK) {
      let text = decoder.decode(bytes.subarray(start, start + CHUNK), {
        stream: start + CHUNK < bytes.length,
      });
      if (decoder.encoding === 'windows-1252') {
        text = text.replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80]);
      }
      if (!unchanged) parts.push(new TextEncoder().encode(text));
    }
  } catch {
    return undefined;
  }
  return unchanged ? bytes : concatenate(parts);
}

interface Decoder {
  readonly encoding: string;
  decode(bytes: Uint8Array, options: { stream: boolean }): string;
}

function decoderFor(encoding: string): Decoder {
  if (encoding === 'utf-32le' || encoding === 'utf-32be') {
    const decode = (bytes: Uint8Array): string => {
      const view = viewOf(bytes);
      const character = (i: number): string =>
        String.fromCodePoint(view.getUint32(4 * i, encoding === 'utf-32le'));
      return Array.from({ length: Math.ceil(bytes.length / 4) }, (_, i) => character(i)).join('');
    };
    return { encoding, decode };
  }
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new InputError(
      `The encoding ${quote(encoding)} is unknown. Use a label such as utf-8, utf-16le, windows-1252, shift_jis or gbk.`,
    );
  }
}

export function isAscii(bytes: Uint8Array): boolean {
  for (let start = 0; start < bytes.length; start += CHUNK) {
    if (highBits(bytes.subarray(start, start + CHUNK)) !== 0) return false;
  }
  return true;
}

function highBits(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  const whole = bytes.length & ~3;
  let bits = 0;
  for (let i = 0; i < whole; i += 4) bits |= view.getInt32(i, true);
  for (let i = whole; i < bytes.length; i++) bits |= bytes[i];
  return bits & 0x80808080;
}
