import { InputError } from '../../core/errors.js';
import { concatenate } from '../binary/bytes.js';
import type { ReadOptions, TableData } from '../data.js';
import { isAscii, toUtf8 } from '../text/encoding.js';
import { countLines, LINE_FEED } from '../text/scanner.js';
import { BodyReader, findDialect, mayHoldDoubt } from './delimited.js';

const PIECE_BYTES = 1 << 20;
/** Smaller files are read whole. */
const FEWEST_PIECES = 2;
/** The first piece settles the dialect, so it must hold some rows of data. */
const FEWEST_LINES = 16;

/**
 * Reads a large text table a piece at a time, so that the text is never in memory whole. Undefined when the
 * first piece cannot speak for the rest, or on any fault: the file is then read whole, which also words the error.
 */
export async function readStreamed(
  file: Blob,
  options: ReadOptions,
  isTable: (text: Uint8Array) => boolean,
): Promise<TableData | undefined> {
  if (file.size < FEWEST_PIECES * PIECE_BYTES) return undefined;
  const start = new Uint8Array(await file.slice(0, PIECE_BYTES).arrayBuffer());
  const head = start.subarray(0, start.lastIndexOf(LINE_FEED) + 1);
  const notes: string[] = [];
  try {
    if (countLines(head) < FEWEST_LINES) return undefined;
    // Binary formats fail here, on their zero bytes or on not being UTF-8.
    const text = toUtf8(head, options.encoding, notes);
    if (text.buffer !== head.buffer || !isTable(text)) return undefined;
    const dialect = findDialect(text, options, notes);
    const bodyStart = text.byteOffset + dialect.bodyStart;
    let lines = 0;
    for await (const piece of wholeLines(file, bodyStart)) {
      if (!isAscii(piece) || (!dialect.mark && mayHoldDoubt(piece, dialect.delimiter))) return undefined;
      lines += countLines(piece);
    }
    const reader = new BodyReader(dialect, lines, file.size - bodyStart);
    for await (const piece of wholeLines(file, bodyStart)) reader.read(piece);
    return reader.finish(notes);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A cut inside a quoted cell leaves its quote open, which is a fault, so no row is misread. */
async function* wholeLines(file: Blob, from: number): AsyncGenerator<Uint8Array> {
  let rest: Uint8Array[] = [];
  for (let start = from; start < file.size; start += PIECE_BYTES) {
    const bytes = new Uint8Array(await file.slice(start, start + PIECE_BYTES).arrayBuffer());
    const first = bytes.indexOf(LINE_FEED) + 1;
    const last = bytes.lastIndexOf(LINE_FEED) + 1;
    if (first > 0) {
      yield concatenate([...rest, bytes.subarray(0, first)]);
      if (last > first) yield bytes.subarray(first, last);
      rest = [];
    }
    rest.push(bytes.slice(last));
  }
  const tail = concatenate(rest);
  if (tail.length > 0) yield tail;
}
