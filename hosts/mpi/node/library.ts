// The few MPI calls that are needed. MPICH's handles are integers and Open MPI's are addresses, so each has its own binding.
import { ProxflowError } from '../../../core/errors.js';
import type { Communicator } from '../../../core/contracts/services.js';
import { importKoffi, type Library } from '../../node/koffi.js';
import { communicatorOf } from '../../team.js';

interface Implementation {
  readonly name: string;
  /** Its launcher sets this variable to the number of ranks. */
  readonly sizeVariable: string;
  /** By full name, since a plain libmpi.so may be either implementation. */
  readonly files: readonly string[];
  readonly install: string;
  readonly handleType: string;
  readonly inPlace: number;
  readonly handles: (library: Library) => Record<'world' | 'double' | 'sum' | 'max', unknown>;
}

const MPICH: Implementation = {
  name: 'MPICH',
  sizeVariable: 'PMI_SIZE',
  files: ['libmpich.so.12', 'libmpi.so.12', 'libmpi.12.dylib'],
  install: 'apt install mpich',
  handleType: 'int',
  inPlace: -1,
  handles: () => ({ world: 0x44000000, double: 0x4c00080b, sum: 0x58000003, max: 0x58000001 }),
};

const OPEN_MPI: Implementation = {
  name: 'Open MPI',
  sizeVariable: 'OMPI_COMM_WORLD_SIZE',
  files: ['libmpi.so.40', 'libmpi.40.dylib'],
  install: 'apt install openmpi-bin',
  handleType: 'void*',
  inPlace: 1,
  handles: (library) => ({
    world: library.symbol('ompi_mpi_comm_world'),
    double: library.symbol('ompi_mpi_double'),
    sum: library.symbol('ompi_mpi_op_sum'),
    max: library.symbol('ompi_mpi_op_max'),
  }),
};

/** Node has other threads, but only this one calls MPI. */
const THREAD_FUNNELED = 1;

export interface Binding {
  readonly communicator: Communicator;
  abort(code: number): void;
  finalize(): void;
}

async function load(candidates: readonly Implementation[]): Promise<[Library, Implementation]> {
  const koffi = await importKoffi('MPI');
  const named = process.env.PROXFLOW_MPI_LIBRARY;
  const failures = [];
  for (const implementation of candidates) {
    for (const file of named ? [named] : implementation.files) {
      try {
        const library = koffi.load(file, { global: true });
        const version = Buffer.alloc(8192);
        library.func('int MPI_Get_library_version(void*, _Out_ int*)')(version, [0]);
        if (version.includes(OPEN_MPI.name) === (implementation === OPEN_MPI))
          return [library, implementation];
        failures.push(`${file} is not ${implementation.name}`);
      } catch (error) {
        failures.push(`${file}: ${(error as Error).message}`);
      }
    }
  }
  const cures = candidates.map(({ name, install }) => `${name} (on Debian: ${install})`).join(' or ');
  throw new ProxflowError(
    `No MPI library could be loaded. Install ${cures}, or set PROXFLOW_MPI_LIBRARY to its path. ${failures[0]}`,
  );
}

/** UCX, the transport under MPICH and many builds of Open MPI, reads its settings as it loads. */
function keepUcxOutOfNode(): void {
  // Otherwise it takes over the signal with which WebAssembly reports a trap.
  process.env.UCX_ERROR_SIGNALS ??= '';
  // Otherwise it tries out its memory hooks by growing the C heap a page and shrinking it again. Where V8's code lies
  // just above the heap, only the shrinking succeeds, and a page in use is lost.
  process.env.UCX_MEM_EVENTS ??= 'no';
}

/** Loads the library of the launcher that started this process, or any if none did, and joins the job. */
export async function bind(): Promise<Binding> {
  keepUcxOutOfNode();
  const launcher = [OPEN_MPI, MPICH].find(({ sizeVariable }) => process.env[sizeVariable]);
  const [library, { handleType: handle, handles, inPlace }] = await load(
    launcher ? [launcher] : [MPICH, OPEN_MPI],
  );
  const { world, double, sum, max } = handles(library);
  const ask = (name: string): number => {
    const answer = [0];
    library.func(`int ${name}(${handle}, _Out_ int*)`)(world, answer);
    return answer[0];
  };
  // MPI's default error handler ends the job, so no call returns a failure.
  library.func('int MPI_Init_thread(void*, void*, int, _Out_ int*)')(null, null, THREAD_FUNNELED, [0]);
  const allReduce = library.func(`int MPI_Allreduce(intptr_t, void*, int, ${handle}, ${handle}, ${handle})`);
  const reduction = (operation: unknown) => (values: Float64Array) =>
    void (values.length > 0 && allReduce(inPlace, values, values.length, double, operation, world));
  return {
    communicator: communicatorOf({
      rank: ask('MPI_Comm_rank'),
      size: ask('MPI_Comm_size'),
      sum: reduction(sum),
      max: reduction(max),
    }),
    abort: (code) => void library.func(`int MPI_Abort(${handle}, int)`)(world, code),
    finalize: () => void library.func('int MPI_Finalize()')(),
  };
}
