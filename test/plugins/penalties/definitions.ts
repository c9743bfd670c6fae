// Each penalty written straight from its formula, sharing nothing with the plugins.
import { dot, sum } from './harness.js';

const norm = (values) => Math.hypot(...values);

/** The entries of an option or variable, each as [real, imaginary]. */
function entriesOf(values, complex) {
  if (values.data) return entriesOf(values.data, values.complex);
  return complex ? values.flatMap((v, i) => (i % 2 ? [] : [[v, values[i + 1]]])) : values.map((v) => [v, 0]);
}

function indicesOf(flat, shape) {
  return shape.map(
    (length, axis) => Math.floor(flat / shape.slice(axis + 1).reduce((a, b) => a * b, 1)) % length,
  );
}

/** The sum of the norms of the groups that `keyOf` sorts the items into. */
function sumOfNorms(items, keyOf) {
  const groups = {};
  items.forEach((item, i) => (groups[keyOf(i)] ??= []).push(item));
  return sum(Object.values(groups).map((group) => norm(group.flat(2))));
}

function groupNorms({ groupSizes, groupWeights }, sizes) {
  const rest = [...sizes];
  return sum(groupSizes.map((size, g) => (groupWeights?.[g] ?? 1) * norm(rest.splice(0, size))));
}

function totalVariation({ isotropic = true, channels }, _sizes, entries, space) {
  const { shape } = space;
  const differences = entries.map(([real, imaginary], i) =>
    (space.channels ? shape.slice(0, -1) : shape).map((length, axis) => {
      if (indicesOf(i, shape)[axis] === length - 1) return [0, 0];
      const next = entries[i + shape.slice(axis + 1).reduce((a, b) => a * b, 1)];
      return [next[0] - real, next[1] - imaginary];
    }),
  );
  if (!isotropic) return sum(differences.flat().map(norm));
  return sumOfNorms(differences, (i) => (channels ? Math.floor(i / shape.at(-1)) : i));
}

const each = (formula) => (options, sizes) => sum(sizes.map((size, i) => formula(size, options, i)));
const logSum = each((a, { epsilon }) => Math.log(1 + a / epsilon));

/** These are multiplied by the weight. */
const unitWeight = {
  zero: () => 0,
  linear: ({ c }, _sizes, entries) => dot(entriesOf(c).flat(), entries.flat()),
  l1: each((a, { weights }, i) => (weights?.[i] ?? 1) * a),
  l2: (_options, sizes) => norm(sizes),
  linf: (_options, sizes) => Math.max(...sizes),
  'squared-l2': ({ centre }, _sizes, entries) =>
    norm(entries.flat().map((v, i) => v - (centre ? entriesOf(centre).flat()[i] : 0))) ** 2 / 2,
  l21: ({ axis = 0, channels }, sizes, _entries, { shape }) =>
    sumOfNorms(sizes, (i) =>
      indicesOf(i, shape).filter((_, k) => k !== axis && !(channels && k === shape.length - 1)),
    ),
  group: groupNorms,
  'sparse-group': ({ l1Ratio = 0.5, ...groups }, sizes) =>
    l1Ratio * sum(sizes) + (1 - l1Ratio) * groupNorms(groups, sizes),
  slope: ({ weights }, sizes) =>
    dot(
      weights,
      [...sizes].sort((a, b) => b - a),
    ),
  huber: each((a, { knee }) => (a <= knee ? a ** 2 / 2 : knee * a - knee ** 2 / 2)),
  'tv-1d': totalVariation,
  tv: totalVariation,
  l0: each((a) => Number(a !== 0)),
  'l-half': each(Math.sqrt),
  'smoothed-half': each((a, { epsilon: e }) =>
    a > e ? a ** 0.5 : a ** 2 / (4 * e ** 1.5) + 0.75 * e ** 0.5,
  ),
  'log-sum': logSum,
  'log-sum-reweighted': logSum,
  'l1-minus-l2': (_options, sizes) => sum(sizes) - norm(sizes),
};

const ownWeight = {
  'elastic-net': each(
    (a, { weight, weights, l2, l2Weights }, i) =>
      weight * (weights?.[i] ?? 1) * a + (l2 * (l2Weights?.[i] ?? 1) * a ** 2) / 2,
  ),
  mcp: each((a, { weight: w, gamma: g }) => (a <= g * w ? w * a - a ** 2 / (2 * g) : (g * w ** 2) / 2)),
  scad: each((a, { weight: w, gamma: g }) => {
    if (a <= w) return w * a;
    return a <= g * w ? (2 * g * w * a - a ** 2 - w ** 2) / (2 * (g - 1)) : ((g + 1) * w ** 2) / 2;
  }),
};

export function definitionOf(example) {
  const { use, weight = 1, nonnegative } = example.spec;
  return (x) => {
    if (nonnegative && x.some((value) => value < 0)) return Infinity;
    const entries = entriesOf(x, example.complex);
    const inputs = [example.spec, entries.map(norm), entries, example];
    return use in ownWeight ? ownWeight[use](...inputs) : weight * unitWeight[use](...inputs);
  };
}
