import type { Backend } from '../../kernels/workspace.js';

/** `'running'`, then how the run ended. More endings may be added. */
export type Status =
  'running' | 'converged' | 'max-iterations' | 'time-limit' | 'stalled' | 'infeasible' | 'stopped';

/** Both are relative, so they do not depend on the units of the data. */
export interface Residuals {
  /** The gap over the objective where there is a gap; otherwise the algorithm's fixed-point residual. */
  readonly optimality: number;
  /** The violation of the constraints; 0 without any. */
  readonly feasibility: number;
}

/** The algorithm's calls, without those spent on set-up, events and certificates. */
export interface Counts {
  readonly operator: number;
  readonly adjoint: number;
  readonly prox: number;
}

export interface Warning {
  readonly code: string;
  readonly message: string;
}

/** The state of a run after an iteration. It belongs to the subscriber and never changes. */
export interface IterateEvent {
  readonly iteration: number;
  /** Counts the values of live inputs, from 0. */
  readonly revision: number;
  readonly status: Status;
  /** Flat and row-major; real and imaginary parts are interleaved when `complex`. */
  readonly x: Float64Array;
  readonly shape: readonly number[];
  readonly complex?: true;
  readonly channels?: true;
  /** NaN where a term has no value (a denoiser); inclusions have none. */
  readonly objective: number;
  /** The objective less the best lower bound so far; absent where there is no true bound. */
  readonly gap?: number;
  readonly residuals: Residuals;
  readonly counts: Counts;
  readonly elapsedMs: number;
  readonly backend: Backend;
  readonly warnings: readonly Warning[];
  /** The variables of a block problem. */
  readonly blocks?: readonly Float64Array[];
  /** The y of L = objective + ⟨y, Σ Aᵢxᵢ − rhs⟩, or the dual variables of the composite terms end to end. */
  readonly multiplier?: Float64Array;
}

/** A plugin as it was resolved, with the choices that it made and the plugins that it uses. */
export interface PluginDescription {
  readonly kind: string;
  readonly name: string;
  /** Its options, with arrays replaced by their sizes. */
  readonly options: Record<string, unknown>;
  readonly notes: Record<string, string | number | boolean>;
  readonly uses: PluginDescription[];
}

/** What a pipeline would run, as plain data. */
export interface Description {
  readonly form: 'composite' | 'blocks' | 'inclusion';
  readonly algorithm: string;
  readonly stages: readonly string[];
  /** The variants that the algorithm offers: `'inertia'`, `'relaxation'`, `'linearization'`. */
  readonly variants: readonly string[];
  readonly plugins: readonly PluginDescription[];
  readonly asynchronous: boolean;
  readonly backend: Backend;
  readonly warnings: readonly Warning[];
}
