import type { Result } from '../solve.js';

export interface Sample {
  /** Counted through all revisions, like the time. */
  readonly iteration: number;
  readonly elapsedMs: number;
  readonly optimality: number;
  readonly feasibility: number;
}

const MOST_SAMPLES = 1000;

/** A run's convergence in bounded memory: evenly spaced samples, and always the latest. */
export class History {
  #kept: Sample[] = [];
  #latest: Sample | undefined;
  #seen = 0;
  #stride = 1;
  #earlier = { iteration: 0, elapsedMs: 0 };

  add({ iteration, elapsedMs, residuals, status }: Result): void {
    const earlier = this.#earlier;
    this.#latest = {
      ...residuals,
      iteration: earlier.iteration + iteration,
      elapsedMs: earlier.elapsedMs + elapsedMs,
    };
    if (status !== 'running') this.#earlier = this.#latest;
    if (this.#seen++ % this.#stride === 0) this.#kept.push(this.#latest);
    if (this.#kept.length <= MOST_SAMPLES) return;
    this.#kept = this.#kept.filter((_, at) => at % 2 === 0);
    this.#stride *= 2;
  }

  get samples(): readonly Sample[] {
    return !this.#latest || this.#kept.at(-1) === this.#latest ? this.#kept : [...this.#kept, this.#latest];
  }
}
