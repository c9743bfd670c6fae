import { expect } from 'chai';
import { InputError } from '../../core/errors.js';
import { readData } from '../../io/index.js';

export const toBytes = (content) =>
  typeof content === 'string' ? new TextEncoder().encode(content) : content;

export const read = (content, options = {}) => readData(toBytes(content), options);

/** The message of the InputError that reading must raise. */
export async function refusal(content, options = {}) {
  const error = await read(content, options).catch((thrown) => thrown);
  expect(error).to.be.instanceOf(InputError);
  return error.message;
}

export function expectParts(message, ...parts) {
  for (const part of parts) expect(message).to.include(part);
}

/** All the values of a dense or sparse array in row-major order, complex parts interleaved. */
export function flatten(array) {
  const { shape, data, format } = array;
  const parts = array.complex ? 2 : 1;
  const out = new Float64Array(shape.reduce((size, length) => size * length, parts));
  const add = (position, entry) => {
    for (let part = 0; part < parts; part++) out[position * parts + part] += data[entry * parts + part];
  };
  if (format === 'coo') array.row.forEach((row, k) => add(row * shape[1] + array.col[k], k));
  else if (format) {
    for (let major = 0; major + 1 < array.indptr.length; major++) {
      for (let k = array.indptr[major]; k < array.indptr[major + 1]; k++) {
        add(format === 'csr' ? major * shape[1] + array.indices[k] : array.indices[k] * shape[1] + major, k);
      }
    }
  } else if (array.order === 'F') {
    for (let entry = 0; entry < out.length / parts; entry++) {
      let rest = entry;
      let position = 0;
      for (const length of shape) {
        position = position * length + (rest % length);
        rest = Math.floor(rest / length);
      }
      add(position, entry);
    }
  } else out.set(data);
  return out;
}

/** The arrays of any result by name; a lone one is named ''. */
export function arraysOf(data) {
  if (data.kind === 'archive') return Object.fromEntries(data.variables);
  if (data.kind === 'labelled') return { A: data.A, b: { data: data.b, shape: [data.b.length] } };
  return { '': data.array ?? data.matrix ?? { data: data.samples, shape: data.shape } };
}

export function rowsOf(array) {
  const values = [...flatten(array)];
  const width = values.length / array.shape[0];
  return Array.from({ length: array.shape[0] }, (_, row) => values.slice(row * width, (row + 1) * width));
}

export const readRows = async (content, options = {}) => rowsOf(arraysOf(await read(content, options))['']);
