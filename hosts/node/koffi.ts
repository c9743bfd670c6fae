import { ProxflowError } from '../../core/errors.js';

/** What is used of a library that koffi has loaded. koffi is optional, so its own types may be absent. */
export interface Library {
  func(signature: string): (...values: unknown[]) => number;
  symbol(name: string): unknown;
}

interface Koffi {
  load(file: string, options?: object): Library;
}

/** `user` is what needs it, for the message when it is not installed. */
export async function importKoffi(user: string): Promise<Koffi> {
  // Not a literal, so that neither the compiler nor a bundler needs the package.
  const name = 'koffi';
  try {
    return ((await import(name)) as { default: Koffi }).default;
  } catch (cause) {
    throw new ProxflowError(`${user} needs the package koffi. Install it with: npm install koffi`, { cause });
  }
}
