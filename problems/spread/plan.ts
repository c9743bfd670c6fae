// How several workers share one job. All run the same assembly and see the whole model; only the matrix is spread.
import { partitionOption } from '../../algorithms/forms/partition.js';
import type { Job } from '../../core/contracts/options.js';
import type { BlockProblem, CompositeProblem } from '../../core/contracts/problem.js';
import { dealt, DEFAULT_PARTS, rangesOf, type Partition } from '../../core/partition.js';
import { liveInputs } from '../../core/run/live.js';
import { builtIn, isPlainObject, isSpec, parseSpec, withFields, type ParsedSpec } from '../../core/spec.js';
import { LARGEST_FACTORED } from '../sparse/basis-pursuit.js';
import { cuttable, type Cuttable } from './cut.js';
import { siteOf } from './site.js';

export interface Plan {
  /** How many of the workers have something to do. */
  readonly workers: number;
  /** Why one worker with the whole matrix would probably be faster. */
  readonly drawback?: string;
  problemOf(rank: number): Job['problem'];
}

/** Why a job cannot be shared. */
export interface Obstacle {
  readonly obstacle: string;
}

/** These deal out their blocks. Every other method can share only its products with the matrix. */
const PARALLEL = [
  'jacobi-proximal-admm',
  'corrected-jacobi-admm',
  'variable-splitting-admm',
  'distributed-douglas-rachford',
  'parallel-splitting-1',
  'parallel-splitting-2',
  'inertial-proximal-admm',
  'consensus-admm',
];
const BY_COORDINATES = ['working-set', 'coordinate-descent', 'multilevel-cd', 'block-cd'];
const FACTORISING = [
  'admm',
  'relaxed-admm',
  'inertial-admm',
  'generalized-admm',
  'inexact-alm',
  'douglas-rachford',
  'nesta',
];

/** Below this many entries, a product takes about as long as the exchange that follows it. */
const FEWEST_ENTRIES = 2 ** 18;
const HINT = "Name an algorithm such as 'fista' or 'jacobi-proximal-admm' to share the work.";

/** The algorithm inside any variants. */
function baseOf(algorithm: unknown): ParsedSpec {
  const spec = parseSpec(algorithm);
  return isSpec(spec.options.base) ? baseOf(spec.options.base) : spec;
}

/** Whether the default algorithm spends its time in products with the whole matrix, and those are long. */
function defaultGains(problem: Job['problem'], { rows, columns, entries }: Cuttable): boolean {
  if (entries < FEWEST_ENTRIES) return false;
  if (isSpec(problem))
    return parseSpec(problem).name === 'basis-pursuit' && Math.min(rows, columns) > LARGEST_FACTORED;
  const { smooth, regularizer } = problem as CompositeProblem;
  return !(smooth && isSpec(regularizer) && ['l1', 'elastic-net'].includes(parseSpec(regularizer).name));
}

function drawbackOf(problem: Job['problem'], name: string | undefined, matrix: Cuttable): string | undefined {
  if (name === undefined)
    return defaultGains(problem, matrix) ? undefined : `the default algorithm is fastest so. ${HINT}`;
  return FACTORISING.includes(name)
    ? `'${name}' is fastest when it can factorise the whole matrix.`
    : undefined;
}

/** Every worker holds all the data, and the algorithm deals out its blocks. */
function unsharded(problem: Job['problem'], blocks: Partition, size: number): Plan {
  const count = typeof blocks === 'number' ? blocks : blocks.length;
  return { workers: Math.min(size, count), problemOf: () => problem };
}

function planForBlocks(problem: BlockProblem, name: string | undefined, size: number): Plan | Obstacle {
  const { blocks, coupling } = problem;
  const parallel =
    name === undefined ? blocks.length > 2 || blocks.some((block) => block?.set) : PARALLEL.includes(name);
  if (parallel && !coupling) return unsharded(problem, blocks.length, size);
  return {
    obstacle: "its blocks are solved in turn. 'jacobi-proximal-admm' solves uncoupled blocks at once.",
  };
}

/** Shares a job among at most `size` workers, at boundaries between the blocks that one worker would make. */
export function planFor({ problem, options }: Job, size: number): Plan | Obstacle {
  if (!isPlainObject(problem)) return { obstacle: 'it is not an object.' };
  const [live] = liveInputs(problem);
  if (live) return { obstacle: `${live[0]} is a live input.` };
  const algorithm = options.algorithm === undefined ? undefined : baseOf(options.algorithm);
  const name = algorithm?.name;
  if (problem.use === undefined && Array.isArray(problem.blocks))
    return planForBlocks(problem as unknown as BlockProblem, name, size);

  const parallel = PARALLEL.includes(name!);
  // The algorithm itself refuses a malformed partition.
  const given = partitionOption('').safeParse(algorithm?.options.partition).data;
  if (BY_COORDINATES.includes(name!) || (given !== undefined && !parallel))
    return { obstacle: `'${name}' visits its unknowns in turn. ${HINT}` };
  const axis = name === 'consensus-admm' ? 'rows' : 'columns';
  const partition = given ?? (parallel ? Math.max(DEFAULT_PARTS[axis], size) : size);

  const site = siteOf(problem);
  const own = site?.matrix;
  if (site && isPlainObject(own) && own.use === 'sharded')
    return { workers: size, problemOf: () => site.replace(withFields(own, { axis: own.axis ?? axis })) };
  const matrix = cuttable(own);
  if (!site || !matrix) {
    if (parallel) return unsharded(problem, partition, size);
    return {
      obstacle:
        "it has no one real matrix that it uses unchanged. A method such as 'jacobi-proximal-admm' can still deal out its blocks.",
    };
  }
  const ranges = rangesOf(partition, matrix[axis], axis === 'rows' ? 'rows' : 'unknowns');
  const workers = Math.min(size, ranges.length);
  return {
    workers,
    drawback: drawbackOf(problem, name, matrix),
    problemOf(rank) {
      const [first, end] = dealt(ranges.length, { rank, size: workers });
      const part = matrix.cut(axis, [ranges[first][0], ranges[end - 1][1]]);
      return site.replace(builtIn('sharded', { part, axis }));
    },
  };
}
