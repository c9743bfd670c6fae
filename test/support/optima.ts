import { readFileSync } from 'node:fs';
import { imageToArray, readData, splitTable } from '../../io/index.js';

const folder = new URL('../../../shared/data/', import.meta.url);

/** Reads `name`, or `name#variable`, from the folder of reference data. */
export async function readReference(reference) {
  const [name, variable] = reference.split('#');
  return readData(readFileSync(new URL(name, folder)), { name, variable });
}

/** The array that a case's field `A`, `b` or `M` names. */
export async function inputOf(reference, field) {
  const data = await readReference(reference);
  if (data.kind === 'table') return splitTable(data, { target: data.columns.length })[field];
  if (data.kind === 'labelled') return data[field];
  if (data.kind === 'image') return imageToArray(data).array;
  return data.kind === 'sparse' ? data.matrix : data.array;
}

/** The cases with certified optima. */
export const cases = JSON.parse(readFileSync(new URL('optima.json', folder), 'utf8')).cases;

export const caseNamed = (name) => cases.find((known) => known.name === name);

/** A case's arrays and weights, under the names that the ready-made problems use. */
export async function dataOf(known) {
  const data = {
    lambda: known.lambda ?? undefined,
    l2: known.l2,
    sigma: known.sigma,
    lambdaFuse: known.lambda_fuse,
    groupSizes: known.group_sizes,
    nonnegative: known.kind === 'nonneg_lasso' || undefined,
  };
  for (const field of ['A', 'b', 'M']) {
    if (known[field] && known[field] !== 'identity') data[field] = await inputOf(known[field], field);
  }
  return Object.fromEntries(Object.entries(data).filter(([, value]) => value !== undefined));
}
