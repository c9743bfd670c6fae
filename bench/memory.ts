import { readFileSync, writeFileSync } from 'node:fs';

const SETTLING_MS = 100;

const bytesOf = (field: string): number =>
  1024 * Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync('/proc/self/status', 'utf8'))![1]);

/** Returns a function that tells by how many bytes the resident size has peaked above its present one. Linux only. */
export function watchMemory(): () => number {
  // Garbage goes back to the system in the background, which would hide as much growth.
  for (let round = 0; round < 3; round++) {
    globalThis.gc?.();
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, SETTLING_MS);
  }
  // This resets the peak, which making the data has raised.
  writeFileSync('/proc/self/clear_refs', '5');
  const before = bytesOf('VmRSS');
  return () => bytesOf('VmHWM') - before;
}
