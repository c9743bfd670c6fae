import { ProxflowError } from '../../../core/errors.js';
import { importKoffi, type Library } from '../../node/koffi.js';

const FILES = ['libopenblas.so.0', 'libopenblas.so', 'libopenblas.dylib', 'libopenblas.dll'];

type Native = ReturnType<Library['func']>;

/** A number is an integer, and a string one letter. The routine's `info` is appended, and returned. */
export type Lapack = (...values: (string | number | Float64Array | Int32Array)[]) => number;

export interface Routines extends Record<'gelqf' | 'orglq' | 'syevd' | 'gesdd', Lapack> {
  readonly gemm: Native;
  readonly syrk: Native;
  readonly setThreads: Native;
}

/** Many builds have no LAPACKE, so this goes by Fortran's rules: pointers, then the length of each string. */
function lapack(library: Library, name: string, letters: number, others: number): Lapack {
  const types = [
    ...Array<string>(letters).fill('const char*'),
    ...Array<string>(others + 1).fill('void*'),
    ...Array<string>(letters).fill('size_t'),
  ];
  const routine = library.func(`void ${name}_(${types.join(', ')})`);
  const info = new Int32Array(1);
  return (...values) => {
    routine(
      ...values.map((value) => (typeof value === 'number' ? Int32Array.of(value) : value)),
      info,
      ...Array<number>(letters).fill(1),
    );
    return info[0];
  };
}

function routinesOf(library: Library): Routines {
  return {
    setThreads: library.func('void openblas_set_num_threads(int)'),
    gemm: library.func(
      'void cblas_dgemm(int, int, int, int, int, int, double, void*, int, void*, int, double, void*, int)',
    ),
    syrk: library.func('void cblas_dsyrk(int, int, int, int, int, double, void*, int, double, void*, int)'),
    gelqf: lapack(library, 'dgelqf', 0, 7),
    orglq: lapack(library, 'dorglq', 0, 8),
    syevd: lapack(library, 'dsyevd', 2, 8),
    gesdd: lapack(library, 'dgesdd', 1, 12),
  };
}

export async function loadRoutines(path: string | undefined): Promise<Routines> {
  const koffi = await importKoffi('OpenBLAS');
  const failures = [];
  for (const file of path === undefined ? FILES : [path]) {
    try {
      return routinesOf(koffi.load(file));
    } catch (error) {
      failures.push(`${file}: ${(error as Error).message}`);
    }
  }
  throw new ProxflowError(
    `OpenBLAS could not be loaded. Install it (on Debian: apt install libopenblas0-pthread), or give its path. ${failures[0]}`,
  );
}
