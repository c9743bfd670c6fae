import { InputError } from '../../core/errors.js';
import { utf8 } from '../binary/bytes.js';
import { quote } from '../messages.js';
import { nearestDouble } from './decimal.js';

export const TAB = 0x09;
export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
export const SPACE = 0x20;
const PLUS = 0x2b;
export const COMMA = 0x2c;
const MINUS = 0x2d;
export const POINT = 0x2e;
const ZERO = 0x30;
const NINE = 0x39;
const LOWER_CASE = 0x20;
const LETTER_D = 0x64;
const LETTER_E = 0x65;
const SHORT_LENGTH = 9;
/** One more digit could take a whole number past 2^53. */
const FULL = 1e14;
const MOST_TAIL_DIGITS = 15;
const LONGEST_EXCERPT = 200;

/** A cursor over UTF-8 text that reads numbers without making strings. Lines end in LF, CRLF or CR. */
export class Scanner {
  position = 0;
  /** Counted from 1. */
  line = 1;
  decimalMark = POINT;
  /** Whether `1.5D+03` is a number, as Fortran writes it. */
  fortranExponents = false;

  constructor(readonly bytes: Uint8Array) {}

  get done(): boolean {
    return this.position >= this.bytes.length;
  }

  /** The byte at the cursor; the end of the text looks like the end of a line. */
  peek(): number {
    return this.position < this.bytes.length ? this.bytes[this.position] : LINE_FEED;
  }

  atLineEnd(): boolean {
    const byte = this.peek();
    return byte === LINE_FEED || byte === CARRIAGE_RETURN;
  }

  atBlank(): boolean {
    const byte = this.peek();
    return byte === SPACE || byte === TAB;
  }

  /** Moves past `byte` if it is next. */
  take(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.position++;
    return true;
  }

  skipBlanks(): void {
    while (this.atBlank()) this.position++;
  }

  /** Moves to the start of the next line. */
  nextLine(): void {
    while (!this.atLineEnd()) this.position++;
    this.take(CARRIAGE_RETURN);
    this.take(LINE_FEED);
    this.line++;
  }

  /** Moves to the next thing that is not blank or on a line starting with `comment`; false at the end of the text. */
  skipToContent(comment: number): boolean {
    for (; !this.done; this.nextLine()) {
      this.skipBlanks();
      if (!this.atLineEnd() && this.peek() !== comment) return true;
    }
    return false;
  }

  /** The beginning of what is left of the line. */
  excerpt(): string {
    return utf8(this.bytes.subarray(this.position, this.position + LONGEST_EXCERPT)).split(/[\r\n]/)[0];
  }

  /** An error about the word at `start`. */
  unexpected(expected: string, start = this.position): InputError {
    const before = this.bytes.subarray(0, start);
    const lineStart = Math.max(before.lastIndexOf(LINE_FEED), before.lastIndexOf(CARRIAGE_RETURN)) + 1;
    this.position = start;
    const word = this.excerpt().split(/[ \t]/)[0];
    const found = word === '' ? 'nothing' : quote(word);
    const hint = /\d,\d/.test(word)
      ? ' This format takes one number there, with a decimal point and no commas.'
      : '';
    return new InputError(
      `Line ${this.line}, column ${start - lineStart + 1}: expected ${expected}, but found ${found}.${hint}`,
    );
  }

  /** Reads a finite number that fills a whole word, or throws. `start` is where the error points. */
  word(expected: string, start = this.position): number {
    const value = this.number();
    if (!Number.isFinite(value) || !(this.atBlank() || this.atLineEnd()))
      throw this.unexpected(expected, start);
    this.skipBlanks();
    return value;
  }

  /** Reads a decimal number, correctly rounded. NaN, with the cursor unmoved, when none is next. */
  number(): number {
    const { bytes, decimalMark, position: start } = this;
    const first = this.peek();
    // Signs come at random, so arithmetic on them beats a branch.
    const negative = +(first === MINUS);
    const digitsStart = start + (negative | +(first === PLUS));

    // Most numbers fit a 32-bit integer, which builds faster than a double.
    const shortEnd = Math.min(bytes.length, digitsStart + SHORT_LENGTH);
    let at = digitsStart;
    let markAt = -1;
    let short = 0;
    for (; at < shortEnd; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >>> 0 <= 9) short = (Math.imul(short, 10) + digit) | 0;
      else if (bytes[at] === decimalMark && markAt < 0) markAt = at;
      else break;
    }
    let head = short;
    let tail = 0;
    let tailDigits = 0;
    for (; at < bytes.length; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >>> 0 > 9) {
        if (bytes[at] !== decimalMark || markAt >= 0) break;
        markAt = at;
      } else if (head < FULL) head = head * 10 + digit;
      else {
        tail = tail * 10 + digit;
        tailDigits++;
      }
    }
    if (at - digitsStart === (markAt < 0 ? 0 : 1)) return NaN;

    this.position = at;
    let exponent = markAt < 0 ? 0 : markAt + 1 - at;
    const letter = this.peek() | LOWER_CASE;
    if (letter === LETTER_E || (letter === LETTER_D && this.fortranExponents)) exponent += this.exponent();

    const magnitude = tailDigits > MOST_TAIL_DIGITS ? NaN : nearestDouble(head, tail, tailDigits, exponent);
    return Number.isNaN(magnitude) ? this.numberFromText(start) : (1 - 2 * negative) * magnitude;
  }

  private numberFromText(start: number): number {
    return Number(utf8(this.bytes.subarray(start, this.position)).replace(',', '.').replace(/d/i, 'e'));
  }

  /** Reads `e-12`; stays put when no digits follow the letter. */
  private exponent(): number {
    const start = this.position++;
    const negative = this.take(MINUS);
    if (!negative) this.take(PLUS);
    const digitsStart = this.position;
    let value = 0;
    for (let byte = this.peek(); byte >= ZERO && byte <= NINE; byte = this.peek()) {
      value = value * 10 + (byte - ZERO);
      this.position++;
    }
    if (this.position === digitsStart) this.position = start;
    return negative ? 0 - value : value;
  }
}

export function countByte(bytes: Uint8Array, byte: number): number {
  let found = 0;
  for (let at = bytes.indexOf(byte); at >= 0; at = bytes.indexOf(byte, at + 1)) found++;
  return found;
}

/** At least the number of lines, and exactly that when every line has an ending. */
export function countLines(bytes: Uint8Array): number {
  let lines = countByte(bytes, LINE_FEED) + (bytes.at(-1) === LINE_FEED ? 0 : 1);
  for (let at = bytes.indexOf(CARRIAGE_RETURN); at >= 0; at = bytes.indexOf(CARRIAGE_RETURN, at + 1)) {
    if (bytes[at + 1] !== LINE_FEED) lines++;
  }
  return lines;
}
