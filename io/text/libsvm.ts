import { InputError } from '../../core/errors.js';
import { hasSignature } from '../binary/bytes.js';
import type { LabelledData } from '../data.js';
import { checkDimensions, checkLimit } from '../limits.js';
import { setting } from '../messages.js';
import { countByte, Scanner } from './scanner.js';

const HASH = 0x23;
const COLON = 0x3a;
const LINES_TO_SNIFF = 20;

/** Whether one of the first lines is a label followed by `index:value`; by two of them when the file claims to be a table. */
export function looksLikeLibsvm(text: Uint8Array, table: boolean): boolean {
  const scanner = new Scanner(text);
  for (let line = 0; line < LINES_TO_SNIFF && scanner.skipToContent(HASH); line++, scanner.nextLine()) {
    const words = scanner.excerpt().split('#')[0].trim().split(/\s+/);
    if (!/^[-+]?[\d.]/.test(words[0])) return false;
    if (words.length > (table ? 2 : 1))
      return words.slice(1, 3).every((word) => /^(\d+|qid):[^:]*$/.test(word));
  }
  return false;
}

/** Reads lines of `label index:value index:value … # comment`. */
export function readLibsvm(text: Uint8Array, features: number | undefined, notes: string[]): LabelledData {
  const capacity = countByte(text, COLON);
  checkLimit(capacity, 'values');
  const data = new Float64Array(capacity);
  const indices = new Int32Array(capacity);
  const labels: number[] = [];
  const indptr = [0];
  const scanner = new Scanner(text);
  let stored = 0;
  let greatest = 0;
  let queries = false;
  for (; scanner.skipToContent(HASH); scanner.nextLine()) {
    const rowStart = stored;
    let ascending = true;
    labels.push(scanner.word('a numeric label'));
    if (hasSignature(text, 'qid:', scanner.position)) {
      scanner.position += 'qid:'.length;
      scanner.word('a query number');
      queries = true;
    }
    while (!scanner.atLineEnd() && scanner.peek() !== HASH) {
      const start = scanner.position;
      const index = scanner.number();
      if (!Number.isInteger(index) || index < 0 || !scanner.take(COLON))
        throw scanner.unexpected('index:value', start);
      checkLimit(index, 'rows or columns');
      if (stored > rowStart && index <= indices[stored - 1]) ascending = false;
      greatest = Math.max(greatest, index);
      indices[stored] = index;
      data[stored++] = scanner.word('index:value with a finite value', start);
    }
    if (!ascending)
      sortRow(indices.subarray(rowStart, stored), data.subarray(rowStart, stored), scanner.line);
    indptr.push(stored);
  }
  if (labels.length === 0) throw new InputError('The file holds no samples.');
  if (queries) notes.push('The query numbers (qid) were left out.');

  const used = indices.subarray(0, stored);
  const zeroBased = used.includes(0);
  if (zeroBased) notes.push('The file uses the index 0, so features were counted from 0.');
  else for (let i = 0; i < stored; i++) used[i]--;
  const needed = zeroBased ? greatest + 1 : greatest;
  if (features !== undefined && features < needed) {
    throw new InputError(`The file has ${needed} features, more than ${setting('features', features)}.`);
  }
  const shape = [labels.length, features ?? needed];
  checkDimensions(shape);
  return {
    kind: 'labelled',
    A: {
      format: 'csr',
      shape,
      data: data.subarray(0, stored),
      indices: used,
      indptr: Int32Array.from(indptr),
    },
    b: Float64Array.from(labels),
    notes,
  };
}

function sortRow(indices: Int32Array, data: Float64Array, line: number): void {
  const entries = Array.from(indices, (index, i) => ({ index, value: data[i] })).sort(
    (a, b) => a.index - b.index,
  );
  entries.forEach(({ index, value }, i) => {
    if (i > 0 && index === indices[i - 1])
      throw new InputError(`Line ${line} gives the feature ${index} twice.`);
    indices[i] = index;
    data[i] = value;
  });
}
