// A check for each of the OperatorProperties, and for the operator's other faces.
import { builtIn } from '../../core/spec.js';
import { entryCount } from '../../core/space.js';
import { TRANSFORMS } from '../../core/transforms.js';
import { ensure, ensureClose, type Checks } from '../failure.js';
import { mostStretched, norm, times, type Vector } from '../vectors.js';
import { Products } from './products.js';

/** A bound looser than this makes steps a hundred times too short. */
const LOOSEST = 10;

type Mapping = (input: Vector) => Vector;

/** `actual` and `claimed` are one map, on the domain (x) or the range (y). */
function ensureSame(
  products: Products,
  side: 'x' | 'y',
  claim: string,
  actual: Mapping,
  claimed: Mapping,
): void {
  for (const { [side]: input } of products.draws()) {
    const pair = { actual: actual(input), claimed: claimed(input) };
    ensureClose(`it is not true that ${claim}`, pair, { [side]: input });
  }
}

const applied =
  (products: Products): Mapping =>
  (x) =>
    products.apply(x);
const gram =
  (products: Products): Mapping =>
  (x) =>
    products.adjoint(products.apply(x));

/** The check of a claim that some map is c·I. */
function multipleOfIdentity(
  property: 'identity' | 'orthogonalColumns' | 'orthogonalRows',
  name: string,
  side: 'x' | 'y',
  map: (products: Products) => Mapping,
): (products: Products) => void {
  return (products) => {
    const factor = products.operator.properties?.[property];
    if (factor !== undefined)
      ensureSame(products, side, `${name} = ${factor}·I`, map(products), (x) => times(factor, x));
  };
}

function normBound(products: Products): void {
  const declared = products.operator.properties?.norm;
  if (declared === undefined) return;
  const x = mostStretched(gram(products), products.draws()[0].x, 100);
  const seen = norm(products.apply(x));
  const evidence = { declared, '‖Ax‖/‖x‖': seen, x };
  ensure(seen <= declared * (1 + 1e-9), 'the declared norm is too small', evidence);
  ensure(
    seen === 0 || declared <= LOOSEST * seen,
    'the declared norm is too large to set steps by',
    evidence,
  );
}

function normal(products: Products): void {
  const { sandbox, operator } = products;
  if (!operator.properties?.normal) return;
  const { domain } = operator;
  const { basis, eigenvalues } = operator.properties.normal;
  const gains = eigenvalues();
  const entries = entryCount(domain);
  ensure(gains.length === entries, 'each entry needs one eigenvalue', { eigenvalues: gains.length, entries });
  ensureSame(products, 'x', `A*A has these eigenvalues in the ${basis} basis`, gram(products), (x) => {
    if (basis === 'identity') return x.map((value, i) => value * gains[domain.complex ? i >> 1 : i]);
    const transform = sandbox.context.service(TRANSFORMS)(basis, domain);
    const resident = sandbox.context.array(gains, 'eigenvalues').data;
    return sandbox.write('filter', (out, input) => transform.filter(out, input, resident), x);
  });
}

function transform(products: Products): void {
  const { sandbox, operator } = products;
  if (!operator.properties?.transform) return;
  const { basis, inverse } = operator.properties.transform;
  const plan = sandbox.context.service(TRANSFORMS)(basis, inverse ? operator.range : operator.domain);
  const [from, to] = inverse ? [operator.domain, operator.range] : [operator.range, operator.domain];
  ensure(from.size === plan.range.size, 'the sizes are not those of the transform', {
    from: from.size,
    to: to.size,
  });
  const call = inverse ? 'inverse' : 'forward';
  ensureSame(products, 'x', `A is the ${call} ${basis} transform`, applied(products), (x) =>
    sandbox.write(call, (out, input) => plan[call](out, input), x, operator.range.size),
  );
}

function gradient(products: Products): void {
  const { sandbox, operator } = products;
  const edges = operator.properties?.gradient;
  if (!edges) return;
  const reference = new Products(
    sandbox,
    sandbox.context.operator(builtIn('gradient', { edges }), operator.domain),
  );
  ensureSame(products, 'x', `A is the gradient with '${edges}' edges`, applied(products), applied(reference));
}

function matrix(products: Products): void {
  const { sandbox, operator } = products;
  const stored = operator.matrix;
  if (!stored) return;
  ensureSame(products, 'x', 'A is its stored matrix', applied(products), (x) =>
    sandbox.write('matrix.multiply', (out, input) => stored.multiply(out, input), x, stored.rows),
  );
}

function adjointOf(products: Products): void {
  const { sandbox, operator } = products;
  if (!operator.adjointOf) return;
  const other = new Products(sandbox, operator.adjointOf);
  ensureSame(products, 'x', 'A is the adjoint of adjointOf', applied(products), (x) => other.adjoint(x));
}

function parts(products: Products): void {
  const { sandbox, operator } = products;
  const pieces = operator.parts?.map((part) => new Products(sandbox, part));
  if (!pieces) return;
  const adjoint: Mapping = (y) => products.adjoint(y);
  ensureSame(products, 'y', 'A* stacks the adjoints of its parts', adjoint, (y) =>
    pieces.flatMap((piece) => piece.adjoint(y)),
  );
}

export const claimChecks: Checks<Products> = {
  norm: normBound,
  identity: multipleOfIdentity('identity', 'A', 'x', applied),
  orthogonalColumns: multipleOfIdentity('orthogonalColumns', 'A*A', 'x', gram),
  orthogonalRows: multipleOfIdentity(
    'orthogonalRows',
    'AA*',
    'y',
    (products) => (y) => products.apply(products.adjoint(y)),
  ),
  normal,
  transform,
  gradient,
  matrix,
  adjointOf,
  parts,
};
