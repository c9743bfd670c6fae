// Forward differences and their adjoints; kernels/differences.ts documents each one.
import { addProduct, at, get, getInt, getPair, put, putPair } from './shared/lanes';

function subtract(out: usize, x: usize, y: usize, n: i32): void {
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    putPair(out, i, f64x2.sub(getPair(x, i), getPair(y, i)));
    putPair(out, i + 2, f64x2.sub(getPair(x, i + 2), getPair(y, i + 2)));
  }
  for (; i < n; i++) put(out, i, get(x, i) - get(y, i));
}

/** out += x − y */
function addDifference(out: usize, x: usize, y: usize, n: i32): void {
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    putPair(out, i, f64x2.add(getPair(out, i), f64x2.sub(getPair(x, i), getPair(y, i))));
    putPair(out, i + 2, f64x2.add(getPair(out, i + 2), f64x2.sub(getPair(x, i + 2), getPair(y, i + 2))));
  }
  for (; i < n; i++) put(out, i, get(out, i) + (get(x, i) - get(y, i)));
}

/** out += a·x */
function addMultiple(out: usize, a: f64, x: usize, n: i32): void {
  let i = 0;
  for (; i + 2 <= n; i += 2) putPair(out, i, addProduct(getPair(out, i), f64x2.splat(a), getPair(x, i)));
  if (i < n) put(out, i, get(out, i) + a * get(x, i));
}

// memory.fill is a call out of the module, which costs more than clearing a short line.
function clear(out: usize, n: i32): void {
  let i = 0;
  for (; i + 2 <= n; i += 2) putPair(out, i, f64x2.splat(0));
  if (i < n) put(out, i, 0);
}

export function gradient(out: usize, x: usize, strides: usize, axes: i32, periodic: bool): void {
  const size = getInt(strides, 0);
  const line = getInt(strides, axes - 1);
  for (let start = 0; start < size; start += line) {
    for (let axis = 0; axis < axes; axis++) {
      const span = getInt(strides, axis);
      const step = getInt(strides, axis + 1);
      const target = at(out, axis * size + start);
      const inner = min(max(span - step - (start % span), 0), line);
      const edge = start + inner;
      subtract(target, at(x, start + step), at(x, start), inner);
      if (periodic) subtract(at(target, inner), at(x, edge + step - span), at(x, edge), line - inner);
      else clear(at(target, inner), line - inner);
    }
  }
}

export function gradientAdjoint(out: usize, y: usize, strides: usize, axes: i32, periodic: bool): void {
  const size = getInt(strides, 0);
  const line = getInt(strides, axes - 1);
  for (let start = 0; start < size; start += line) {
    const target = at(out, start);
    clear(target, line);
    for (let axis = 0; axis < axes; axis++) {
      const span = getInt(strides, axis);
      const step = getInt(strides, axis + 1);
      if (span === step) continue;
      const source = at(y, axis * size + start);
      const position = start % span;
      // Values before `head` lie on the near edge, and those from `inner` on the far one.
      const head = min(max(step - position, 0), line);
      const inner = min(max(span - step - position, 0), line);
      const end = periodic ? line : inner;
      if (periodic) addDifference(target, at(source, span - step), source, head);
      else addMultiple(target, -1, source, head);
      addDifference(at(target, head), at(source, head - step), at(source, head), end - head);
      addMultiple(at(target, end), 1, at(source, end - step), line - end);
    }
  }
}

export function difference(out: usize, x: usize, blocks: i32, span: i32, step: i32): void {
  const kept = span - step;
  for (let block = 0; block < blocks; block++)
    subtract(at(out, block * kept), at(x, block * span + step), at(x, block * span), kept);
}

export function differenceAdjoint(out: usize, y: usize, blocks: i32, span: i32, step: i32): void {
  const kept = span - step;
  for (let block = 0; block < blocks; block++) {
    const target = at(out, block * span);
    const source = at(y, block * kept);
    for (let i = 0; i < step; i++) {
      put(target, i, -get(source, i));
      put(target, kept + i, get(source, kept - step + i));
    }
    subtract(at(target, step), source, at(source, step), kept - step);
  }
}
