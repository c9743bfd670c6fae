import { readFileSync } from 'node:fs';
import { readData, type Data, type DenseArray } from 'proxflow/io';

const folder = process.env.PROXFLOW_DATA ?? new URL('../../shared/data', import.meta.url).pathname;

/** A file of the reference data, which is not part of the repository. */
export function readReference(name: string, variable?: string): Promise<Data> {
  return readData(readFileSync(`${folder}/${name}`), { name, variable });
}

export async function readArray(name: string, variable?: string): Promise<DenseArray> {
  const data = await readReference(name, variable);
  if (data.kind !== 'array') throw new Error(`${name} holds no single dense array.`);
  return data.array;
}
