/** Does the items `first` … `end` − 1 of a job, as its part number `part`. */
export type Part = (first: number, end: number, part: number) => void;

/** The threads that share a heap, among which long kernel calls are split. */
export interface Crew {
  readonly size: number;
  /** Into how many parts to cut `count` items that take one thread about this long in all. Within a part, 1. */
  partsFor(count: number, nanoseconds: number): number;
  /**
   * Does `count` items in even parts, at once. The kernel calls of a part may be put off and made by another
   * thread, so a part touches arrays only through kernels, reads no result, and has scratch of its own.
   */
  split(count: number, parts: number, work: Part): void;
}
