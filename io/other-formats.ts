import { InputError } from '../core/errors.js';
import { hasSignature, utf8 } from './binary/bytes.js';
import { damaged } from './messages.js';

const IMAGE = 'This image format is not read. Save it as PNG or JPEG.';
const PACKED = 'Of compressed files, only gzip is read. Unpack the file first.';

/** Files that people are likely to try, and what to do about each. */
const ADVICE: readonly (readonly [signature: string, advice: string])[] = [
  [
    '\xd0\xcf\x11\xe0',
    'This is an old .xls workbook, or one with a password. Save it as .xlsx or CSV, without one.',
  ],
  ['\x89HDF', "HDF5 files are not read. Save the arrays as .npz, or in MATLAB with save(name, '-v7')."],
  ['PAR1\x15', 'Parquet files are not read. Save the table as CSV.'],
  ['# Created by Octave', "Octave's text format is not read. In Octave, save again with save('-v7', name)."],
  ['version https://git-lfs', 'This is a Git LFS pointer, not the data. Run git lfs pull.'],
  ['II*\0', IMAGE],
  ['MM\0*', IMAGE],
  ['GIF87a', IMAGE],
  ['GIF89a', IMAGE],
  ['BZh91AY', PACKED],
  ['\xfd7zXZ', PACKED],
  ['\x28\xb5\x2f\xfd', PACKED],
];

const BINARY_EXTENSIONS = ['npy', 'npz', 'xlsx', 'png', 'jpg', 'jpeg', 'mat'];

/** For a file with no signature that is read: refuses it unless it may be text. */
export function refuseOtherFormats(bytes: Uint8Array, extension: string): void {
  const advice = ADVICE.find(([signature]) => hasSignature(bytes, signature))?.[1];
  if (advice) throw new InputError(advice);
  const start = utf8(bytes.subarray(0, 512));
  if (/^\s*<(!doctype|html|\?xml)/i.test(start)) {
    throw new InputError('This is a web page or XML, not data. If it was downloaded, fetch the raw file.');
  }
  // Text may bear any name: MATLAB's save -ascii, for one, writes a table to a .mat file.
  if (!BINARY_EXTENSIONS.includes(extension) || !/[^\P{Cc}\t\r\n]|^\ufffd/u.test(start)) return;
  if (extension !== 'mat') throw damaged(`it does not start as a .${extension} file does`);
  throw new InputError(
    "This is a MATLAB v4 file, or a damaged one. In MATLAB, save again with save(name, '-v7').",
  );
}
