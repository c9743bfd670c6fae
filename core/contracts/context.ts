import type { VectorKernels } from '../../kernels/vector.js';
import type { Workspace } from '../../kernels/workspace.js';
import type { InputError } from '../errors.js';
import type { ArrayInput, Space } from './arrays.js';
import type { Instances, Kind, Subjects } from './kinds.js';
import type { Operator, OperatorInput } from './operator.js';
import type { Service, Spec } from './plugin.js';
import type { Term, TermInput } from './term.js';

/** A checked, row-major copy of a user's array, in the run's memory. */
export interface ResidentArray {
  readonly data: Float64Array;
  readonly space: Space;
}

/** What a plugin is given when it is created: memory, other plugins and services. */
export interface Context {
  /** The space of the plugin's variable (an operator's domain). Reading it fails while that is unknown. */
  readonly space: Space;
  /** The same, or nothing: for plugins whose own data can fix the space. */
  readonly knownSpace: Space | undefined;
  readonly workspace: Workspace;
  readonly vector: VectorKernels;
  /** A zeroed array that SIMD kernels can reach. Scratch only: what must outlive an iteration goes in `slots`. */
  readonly allocate: (length: number) => Float64Array;
  /**
   * Makes a record part of the run's state, so that checkpoints and rollbacks include it. Its fields are
   * numbers, booleans, typed arrays of fixed length, and records or lists of those. Returns the record.
   */
  readonly slots: <State extends object>(state: State) => State;
  /** Reads the option `name`; NaN unless `missing`, and Infinity unless `infinite`, are refused with their position. */
  readonly array: (
    input: ArrayInput,
    name: string,
    options?: { infinite?: boolean; missing?: boolean },
  ) => ResidentArray;
  /** Creates a function on `space`, which is this plugin's own by default; `null` says that it is unknown. */
  readonly term: (input: TermInput, space?: Space | null) => Term;
  /** Creates an operator on `domain`, which is this plugin's space by default; `null` says that it is unknown. */
  readonly operator: (input: OperatorInput, domain?: Space | null) => Operator;
  /** Creates a plugin of any other kind. `subject` is what it will work on, such as a linear system. */
  readonly plugin: <K extends Kind>(kind: K, spec: Spec, subject: Subjects[K], space?: Space) => Instances[K];
  /** An upper bound on ‖A‖₂: the declared one, or else an estimate, made once. */
  readonly norm: (operator: Operator) => number;
  readonly service: <Instance>(service: Service<Instance>) => Instance;
  /**
   * Keeps something costly and stateless, such as a factorisation, for later revisions of the run. It is
   * built again only when `key` differs: plain objects and lists by their contents, the rest by identity.
   */
  readonly keep: <Kept>(key: unknown, build: (context: Context) => Kept) => Kept;
  /** Runs set-up work whose operator and prox calls are left out of the event's `counts`. */
  readonly uncounted: <Result>(work: () => Result) => Result;
  /** Adds to `counts` what bypassed the operator, in whole products: half of the columns are 0.5. */
  readonly count: (call: 'operator' | 'adjoint' | 'prox', amount: number) => void;
  /** Adds a warning to the run's events, once for each code and plugin. */
  readonly warn: (code: string, message: string) => void;
  /** Records a choice for `describe()`. */
  readonly note: (name: string, value: string | number | boolean) => void;
  /** An error that names this plugin, to be thrown. */
  readonly invalid: (message: string) => InputError;
}
