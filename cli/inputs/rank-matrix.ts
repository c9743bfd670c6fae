// Under MPI, a matrix of which each rank reads only its own part.
import type { OperatorInput } from '../../core/contracts/operator.js';
import { InputError } from '../../core/errors.js';
import { arrayOf, type Slot } from './arrays.js';
import type { Files, Source } from './files.js';

const RANK = '{rank}';
const NPY = /\.npy$/i;

async function leftOnDisk(file: string): Promise<OperatorInput | undefined> {
  const { npyMatrix } = await import('../../hosts/mpi/index.js');
  try {
    return npyMatrix(file);
  } catch (error) {
    // The ordinary reader takes what is not a real matrix, or says what is wrong with it.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A .npy file that is read when the parts are known, or a file for each rank. Nothing for any other source. */
export async function rankMatrix(
  source: Source,
  slot: Slot,
  files: Files,
): Promise<OperatorInput | undefined> {
  const { world } = files;
  if (!world || slot.input !== 'operator' || !(source.file.includes(RANK) || NPY.test(source.file)))
    return undefined;
  const own = { ...source, file: source.file.replaceAll(RANK, String(world.rank)) };
  files.paths.add(own.file);
  const onDisk = NPY.test(own.file) && own.variable === undefined ? await leftOnDisk(own.file) : undefined;
  const matrix = onDisk ?? arrayOf(await files.read(own), slot, own, files);
  return own.file === source.file ? matrix : world.own(matrix);
}
