/** One claim of a paper, beside what we measure. */
export interface Row {
  readonly claim: string;
  /** The paper's figure. */
  readonly paper: string;
  readonly ours: string;
  /** Computed from the numbers. */
  readonly reproduces: boolean | 'in part';
}

/** The default export of each file in papers/. */
export interface Paper {
  readonly authors: string;
  readonly title: string;
  run(): Row[] | Promise<Row[]>;
}

/** The verdict on a claim of several parts. */
export function verdictOf(parts: readonly boolean[]): Row['reproduces'] {
  if (parts.every(Boolean)) return true;
  return parts.some(Boolean) ? 'in part' : false;
}

/** Whether our figure is between the paper's divided by `factor` and multiplied by it. */
export function withinFactor(ours: number, paper: number, factor: number): boolean {
  return ours >= paper / factor && ours <= paper * factor;
}
