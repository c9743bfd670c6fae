// Pointer and two-lane helpers. Indices count float64 values; no access assumes 16-byte alignment.

export function at(array: usize, index: i32): usize {
  return array + ((<usize>index) << 3);
}

export function get(array: usize, index: i32): f64 {
  return load<f64>(at(array, index));
}

export function put(array: usize, index: i32, value: f64): void {
  store<f64>(at(array, index), value);
}

export function getInt(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

export function getPair(array: usize, index: i32): v128 {
  return v128.load(at(array, index));
}

export function putPair(array: usize, index: i32, value: v128): void {
  v128.store(at(array, index), value);
}

/** sum + a·b in each lane. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function sumLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** Clamps each lane; a NaN in `value` stays NaN. */
export function clampPair(value: v128, lower: v128, upper: v128): v128 {
  return f64x2.pmin(f64x2.pmax(value, lower), upper);
}
