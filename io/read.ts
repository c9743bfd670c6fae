import { InputError } from '../core/errors.js';
import { hasSignature } from './binary/bytes.js';
import { gunzip } from './binary/inflate.js';
import { isMat, readMat } from './binary/mat.js';
import { NPY_SIGNATURE, readNpy } from './binary/npy.js';
import { readNpz } from './binary/npz.js';
import { zipEntries } from './binary/zip.js';
import type { Data, ReadOptions } from './data.js';
import { readDelimited } from './table/delimited.js';
import { toUtf8 } from './text/encoding.js';
import { looksLikeLibsvm, readLibsvm } from './text/libsvm.js';
import { looksLikeMatrixMarket, readMatrixMarket } from './text/matrix-market.js';
import { fromArray } from './variables.js';

export async function readData(bytes: Uint8Array, options: ReadOptions = {}): Promise<Data> {
  await Promise.resolve();
  const notes: string[] = [];
  if (hasSignature(bytes, '\x1f\x8b')) bytes = gunzip(bytes);
  if (hasSignature(bytes, NPY_SIGNATURE)) return fromArray(readNpy(bytes, notes), notes);
  if (hasSignature(bytes, 'PK\x03\x04')) return readNpz(zipEntries(bytes), options.variable);
  if (isMat(bytes)) return readMat(bytes, options.variable);
  if (bytes.length === 0) throw new InputError('The file is empty.');
  const text = toUtf8(bytes, options.encoding, notes);
  if (looksLikeMatrixMarket(text)) return fromArray(readMatrixMarket(text, notes), notes);
  if (looksLikeLibsvm(text)) return readLibsvm(text, options.features, notes);
  return readDelimited(text, options, notes);
}
