import type { Workspace } from '../../kernels/workspace.js';
import { isPlainObject, parseSpec } from '../spec.js';

/** Longer lists are data, and are compared by identity. */
const LONGEST_COMPARED = 16;

function sameKey(first: unknown, second: unknown): boolean {
  if (Object.is(first, second)) return true;
  if (Array.isArray(first) && Array.isArray(second)) {
    return (
      first.length === second.length &&
      first.length <= LONGEST_COMPARED &&
      first.every((item, i) => sameKey(item, second[i]))
    );
  }
  if (!isPlainObject(first) || !isPlainObject(second)) return false;
  const keys = Object.keys(first);
  if (keys.length !== Object.keys(second).length || !keys.every((key) => sameKey(first[key], second[key])))
    return false;
  if (typeof first.use !== 'string') return true;
  const [a, b] = [parseSpec(first), parseSpec(second)];
  return a.attached === b.attached && a.builtIn === b.builtIn;
}

export interface Entry {
  readonly key: unknown;
  readonly workspace: Workspace;
  /** What this entry has taken from the store, which must live as long as it does. */
  readonly needs: Set<Entry>;
  value?: unknown;
  used: boolean;
}

/** What outlives a revision: stored matrices, norms and factorisations, each in memory of its own. */
export class Store {
  readonly #workspace: Workspace;
  #entries: Entry[] = [];

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  fetch(key: unknown, user: Entry | undefined, build: (entry: Entry) => unknown): unknown {
    let entry = this.#entries.find((candidate) => sameKey(candidate.key, key));
    if (!entry) {
      entry = { key, workspace: this.#workspace.scope(), needs: new Set(), used: false };
      try {
        entry.value = build(entry);
      } catch (error) {
        entry.workspace.release();
        throw error;
      }
      this.#entries.push(entry);
    }
    user?.needs.add(entry);
    markUsed(entry);
    return entry.value;
  }

  /** Frees what has not been fetched since the last call. */
  sweep(): void {
    for (const entry of this.#entries) if (!entry.used) entry.workspace.release();
    this.#entries = this.#entries.filter((entry) => entry.used);
    for (const entry of this.#entries) entry.used = false;
  }
}

function markUsed(entry: Entry): void {
  entry.used = true;
  for (const needed of entry.needs) if (!needed.used) markUsed(needed);
}
