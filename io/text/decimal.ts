/** Beyond these powers of ten the error terms below would overflow or lose bits. */
const LEAST_EXPONENT = -250;
const GREATEST_EXPONENT = 250;
/** The greatest power of ten that a double holds exactly. */
const EXACT_EXPONENT = 22;
/** Well above the relative error of the two-double arithmetic, which is about 2^-102. */
const ERROR_BOUND = 2 ** -95;

/** 10^e as the sum of two doubles, filled in on first use. */
const powerHigh = new Float64Array(GREATEST_EXPONENT - LEAST_EXPONENT + 1);
const powerLow = new Float64Array(powerHigh.length);
const EXACT_POWERS = Float64Array.from({ length: EXACT_EXPONENT + 1 }, (_, e) => Number(`1e${e}`));

/**
 * The double nearest to (head · 10^tailDigits + tail) · 10^exponent, for whole `head` and `tail` of at most 15 digits.
 * NaN when the value is too near a tie, or too extreme, to be sure of: the caller then asks `Number`.
 */
export function nearestDouble(head: number, tail: number, tailDigits: number, exponent: number): number {
  if (tailDigits === 0 && Math.abs(exponent) <= EXACT_EXPONENT) {
    // Both operands are exact, so the one rounding is the right one (Clinger, "How to Read Floating Point Numbers Accurately").
    return exponent < 0 ? head / EXACT_POWERS[-exponent] : head * EXACT_POWERS[exponent];
  }
  return nearestByTwoDoubles(head, tail, tailDigits, exponent);
}

function nearestByTwoDoubles(head: number, tail: number, tailDigits: number, exponent: number): number {
  if (exponent < LEAST_EXPONENT || exponent > GREATEST_EXPONENT) return NaN;
  const slot = exponent - LEAST_EXPONENT;
  if (powerHigh[slot] === 0) fillPower(exponent);

  const shift = EXACT_POWERS[tailDigits];
  const shifted = head * shift;
  const digitsHigh = shifted + tail;
  const digitsLow = productError(head, shift, shifted) + (tail - (digitsHigh - shifted));

  const power = powerHigh[slot];
  const high = digitsHigh * power;
  const low = productError(digitsHigh, power, high) + (digitsHigh * powerLow[slot] + digitsLow * power);
  // Rounding is monotonic: when both ends of the error interval round alike, so does the true value.
  const margin = high * ERROR_BOUND;
  const rounded = high + (low + margin);
  return rounded === high + (low - margin) ? rounded : NaN;
}

/** a·b − product, exactly (Dekker, "A Floating-Point Technique for Extending the Available Precision"). */
function productError(a: number, b: number, product: number): number {
  const aSplit = 134217729 * a;
  const aHigh = aSplit - (aSplit - a);
  const aLow = a - aHigh;
  const bSplit = 134217729 * b;
  const bHigh = bSplit - (bSplit - b);
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

function fillPower(exponent: number): void {
  // Scaled by 2^bits, a negative power has an integer part of over 120 bits.
  const bits = exponent < 0 ? Math.ceil(-exponent * Math.log2(10)) + 128 : 0;
  const scaled = exponent < 0 ? (1n << BigInt(bits)) / 10n ** BigInt(-exponent) : 10n ** BigInt(exponent);
  const scale = Number(1n << BigInt(bits));
  const high = Number(scaled);
  powerHigh[exponent - LEAST_EXPONENT] = high / scale;
  powerLow[exponent - LEAST_EXPONENT] = Number(scaled - BigInt(high)) / scale;
}
