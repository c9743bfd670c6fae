import { lasso, seededRandom, sparseLogistic, type OperatorInput } from 'proxflow';
import { readArray, readReference } from '../data.js';
import { tolerancesTo, vectorOf, type Arrays, type Row } from '../row.js';

const signs = (labels: Float64Array): Float64Array => {
  const larger = labels.reduce((first, second) => Math.max(first, second));
  return labels.map((label) => (label === larger ? 1 : -1));
};

/** λ = max|Aᵀb|·fraction, from the products of the columns with b. */
const lambdaOf = (products: Float64Array, fraction: number): Arrays[string] =>
  vectorOf([fraction * products.reduce((largest, product) => Math.max(largest, Math.abs(product)), 0)]);

function dense(A: Arrays[string], b: Float64Array, fraction: number): Arrays {
  const [rows, columns] = A.shape;
  const products = Float64Array.from({ length: columns }, (_, j) =>
    b.reduce((sum, value, i) => sum + value * A.data[j * rows + i], 0),
  );
  return { A, b: vectorOf(b), lambda: lambdaOf(products, fraction) };
}

async function leukemia(fraction: number): Promise<Arrays> {
  return dense(
    await readArray('leukemia.mat', 'X'),
    signs((await readArray('leukemia.mat', 'Y')).data),
    fraction,
  );
}

/** By columns for the lasso and by rows for logistic regression, as the peers like them best. */
async function pcmac(fraction: number, format: 'csc' | 'csr'): Promise<Arrays> {
  const file = await readReference('pcmac.libsvm');
  if (file.kind !== 'labelled' || file.A.format !== 'csr')
    throw new Error('pcmac.libsvm should read as compressed rows.');
  const { data, indices, indptr, shape } = file.A;
  const b = signs(file.b);
  const lines = Array.from({ length: shape[format === 'csc' ? 1 : 0] }, (): [number, number][] => []);
  const products = new Float64Array(shape[1]);
  for (let i = 0; i < shape[0]; i++) {
    for (let p = indptr[i]; p < indptr[i + 1]; p++) {
      lines[format === 'csc' ? indices[p] : i].push([format === 'csc' ? i : indices[p], data[p]]);
      products[indices[p]] += data[p] * b[i];
    }
  }
  let end = 0;
  return {
    [format]: vectorOf(lines.flat().map(([, value]) => value)),
    indices: vectorOf(lines.flat().map(([index]) => index)),
    indptr: vectorOf([0, ...lines.map((line) => (end += line.length))]),
    shape: vectorOf(shape),
    b: vectorOf(b),
    lambda: lambdaOf(products, fraction),
  };
}

export function correlated(rows: number, columns: number): Arrays {
  const random = seededRandom(1);
  const data = new Float64Array(rows * columns);
  for (let k = 0; k < data.length; k++)
    data[k] = k < rows ? random.normal() : 0.6 * data[k - rows] + 0.8 * random.normal();
  const b = Float64Array.from({ length: rows }, () => random.normal());
  for (let spike = 0; spike < 100; spike++) {
    const [j, value] = [Math.floor(((spike + random.uniform()) * columns) / 100), random.normal()];
    for (let i = 0; i < rows; i++) b[i] += value * data[j * rows + i];
  }
  return dense({ data, shape: [rows, columns], order: 'F' }, b, 1 / 20);
}

function matrixOf({ A, csc, csr, indices, indptr, shape }: Arrays): OperatorInput {
  if (A) return A;
  return {
    format: csc ? 'csc' : 'csr',
    shape: [...shape.data],
    data: (csc ?? csr).data,
    indices: Int32Array.from(indices.data),
    indptr: Int32Array.from(indptr.data),
  };
}

const solvedBy = (problem: typeof lasso): Pick<Row, 'prepare' | 'effort'> => ({
  effort: tolerancesTo(1e-6),
  prepare(data) {
    const inputs = { A: matrixOf(data), b: data.b.data, lambda: data.lambda.data[0] };
    return async (tolerance) => (await problem(inputs, { tolerance }).solve()).x;
  },
});

const ofLasso = { peer: 'scikit-learn', ...solvedBy(lasso) };
const ofLogistic = { peer: 'LIBLINEAR', ...solvedBy(sparseLogistic) };

export const regressionRows: Row[] = [
  {
    name: 'lasso-leukemia',
    title: 'Lasso, leukemia 72 × 7129, λmax/100',
    target: 0.02,
    data: () => leukemia(1 / 100),
    ...ofLasso,
  },
  {
    name: 'lasso-pcmac',
    title: 'Lasso, pcmac 1943 × 3289 sparse, λmax/100',
    target: 0.2,
    data: () => pcmac(1 / 100, 'csc'),
    ...ofLasso,
  },
  {
    name: 'lasso-gaussian',
    title: 'Lasso, correlated Gaussian 1000 × 5000, λmax/20',
    target: 0.4,
    data: () => correlated(1000, 5000),
    ...ofLasso,
  },
  {
    name: 'logistic-leukemia',
    title: 'Logistic, leukemia, λmax/10',
    target: 0.3,
    data: () => leukemia(1 / 20),
    ...ofLogistic,
  },
  {
    name: 'logistic-pcmac',
    title: 'Logistic, pcmac, λmax/100',
    target: 0.9,
    data: () => pcmac(1 / 200, 'csr'),
    ...ofLogistic,
  },
];
