import { readFileSync, writeFileSync } from 'node:fs';

const bytesOf = (field: string): number =>
  1024 * Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync('/proc/self/status', 'utf8'))![1]);

/** Returns a function that tells by how many bytes the resident size has peaked above its present one. Linux only. */
export function watchMemory(): () => number {
  globalThis.gc?.();
  // This resets the peak, which making the data has raised.
  writeFileSync('/proc/self/clear_refs', '5');
  const before = bytesOf('VmRSS');
  return () => bytesOf('VmHWM') - before;
}
