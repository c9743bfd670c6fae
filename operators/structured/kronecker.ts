import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Operator, OperatorInput, OperatorProperties } from '../../core/contracts/operator.js';
import { defineOperator } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { entryCount, spaceOf, spaceText } from '../../core/space.js';
import { givenDomain, onOwnDomain } from '../algebra/parts.js';
import { domainOptions, gridOf, sameShape, type DomainOptions } from '../domain.js';
import { completed, times, type Normal } from '../properties.js';
import { onColumns, onRows } from './slices.js';

interface Inputs extends DomainOptions {
  readonly left: OperatorInput;
  readonly right: OperatorInput;
}

/** The space of X. A flat or unknown input is shaped by the factors that have sizes of their own. */
function matrixSpace({ left, right, ...options }: Inputs, context: Context): Space {
  const given = givenDomain(options, context);
  if (given && gridOf(given).length > 1) return given;
  const own = [left, right].map((input) => onOwnDomain(() => context.operator(input, null))?.domain);
  const [rows, columns] = own.map((space) => space && entryCount(space));
  const complex = options.complex ?? given?.complex ?? own.some((space) => space?.complex);
  if (rows && columns) return spaceOf([rows, columns], { complex });
  const whole = given ?? context.space;
  const shape = [rows ?? entryCount(whole) / (columns ?? NaN), columns ?? entryCount(whole) / (rows ?? NaN)];
  if (shape.every(Number.isInteger)) return spaceOf(shape, { complex });
  const sizes = `left takes ${rows ?? 'any number of'} rows and right ${columns ?? 'any number of'} columns`;
  throw context.invalid(
    `the input has ${spaceText(whole)} values, while ${sizes}. Give shape: [rows, columns].`,
  );
}

/** The eigenvalues of L*L ⊗ R*R are the products of theirs, when one kind of basis suits both. */
function productNormal(factors: readonly Operator[]): Normal | undefined {
  const known = factors.map(({ properties }) => completed(properties));
  const basis = known.find(({ normal }) => normal)?.normal?.basis;
  const suits = known.every(
    ({ normal, orthogonalColumns }) => orthogonalColumns !== undefined || normal?.basis === basis,
  );
  if (!basis || !suits) return undefined;
  return {
    basis,
    eigenvalues() {
      const [outer, inner] = known.map(
        ({ normal, orthogonalColumns = 0 }, i) =>
          normal?.eigenvalues() ?? new Float64Array(entryCount(factors[i].domain)).fill(orthogonalColumns),
      );
      return new Float64Array(outer.length * inner.length).map(
        (_, i) => outer[Math.floor(i / inner.length)] * inner[i % inner.length],
      );
    },
  };
}

function productProperties(left: Operator, right: Operator, context: Context): OperatorProperties {
  const [first, second] = [completed(left.properties), completed(right.properties)];
  // The spectra of the factors do not multiply when one of them turns real values into complex ones.
  const oneType = [left, right].every(({ domain, range }) => domain.complex === range.complex);
  return completed({
    identity: times(first.identity, second.identity),
    orthogonalColumns: times(first.orthogonalColumns, second.orthogonalColumns),
    orthogonalRows: times(first.orthogonalRows, second.orthogonalRows),
    normal: oneType ? productNormal([left, right]) : undefined,
    norm: oneType ? context.norm(left) * context.norm(right) : undefined,
  });
}

/**
 * The Kronecker product L ⊗ R, which maps a row-major matrix X to L X Rᵀ and is never formed.
 *
 * @example kronecker({ left: 'dct', right: 'identity', shape: [8, 5] }) // the DCT of each column
 */
export const kronecker = defineOperator({
  name: 'kronecker',
  summary: 'The Kronecker product of two operators.',
  options: z.strictObject({
    left: option.operator().describe('acts on each column'),
    right: option.operator().describe('acts on each row'),
    ...domainOptions,
  }),
  create(inputs, context) {
    const domain = matrixSpace(inputs, context);
    const [rows, ...rowShape] = domain.shape;
    const right = context.operator(inputs.right, spaceOf(rowShape, domain));
    const left = context.operator(inputs.left, spaceOf([rows], { complex: right.range.complex }));
    const across = onRows(right, rows, context);
    const down = onColumns(left, entryCount(right.range), context);
    const between = context.allocate(rows * right.range.size);
    // A basis of a factor's own shape is no basis of X.
    const reshaped = left.domain.shape.length > 1 || !sameShape(right.domain.shape, rowShape);
    const { normal, ...properties } = productProperties(left, right, context);
    return {
      domain,
      range: spaceOf([...left.range.shape, ...right.range.shape], {
        ...right.range,
        complex: left.range.complex,
      }),
      properties: normal && !reshaped ? { ...properties, normal } : properties,
      apply(out, x) {
        across.apply(between, x);
        down.apply(out, between);
      },
      adjoint(out, y) {
        down.adjoint(between, y);
        across.adjoint(out, between);
      },
    };
  },
});
