import type { Operator } from '../../core/contracts/operator.js';
import { ensure, ensureClose, type Checks } from '../failure.js';
import type { Sandbox } from '../sandbox.js';
import { ensureFilled } from '../term/subject.js';
import { dot, identical, listOf, norm, normals, plus, zeros, type Vector } from '../vectors.js';

const DRAWS = 3;
/** Up to this many entries, a wrong one is found by name. */
const MOST_ENTRIES = 10_000;

/** An operator under test, with its products on plain arrays. */
export class Products {
  constructor(
    readonly sandbox: Sandbox,
    readonly operator: Operator,
  ) {}

  apply(x: Vector): number[] {
    return this.#product('apply', x, this.operator.range.size);
  }

  adjoint(y: Vector): number[] {
    return this.#product('adjoint', y, this.operator.domain.size);
  }

  /** Random points of the domain, each with one of the range. */
  draws(): { x: Vector; y: Vector }[] {
    const { random } = this.sandbox;
    const { domain, range } = this.operator;
    return listOf(DRAWS, () => ({ x: normals(random, domain.size), y: normals(random, range.size) }));
  }

  #product(call: 'apply' | 'adjoint', input: Vector, size: number): number[] {
    const out = this.sandbox.write(call, this.operator[call], input, size);
    ensureFilled(call, out, { input });
    return out;
  }
}

function safety(products: Products): void {
  const [{ x, y }, other] = products.draws();
  const both = (point: typeof other): Vector => [...products.apply(point.x), ...products.adjoint(point.y)];
  const first = both({ x, y });
  both(other);
  const second = both({ x, y });
  ensure(identical(first, second), 'the products depend on earlier calls', { first, second, x, y });
}

function linearity(products: Products): void {
  const [first, second] = products.draws();
  for (const [call, side] of [
    ['apply', 'x'],
    ['adjoint', 'y'],
  ] as const) {
    const [u, v] = [first[side], second[side]];
    const pair = {
      [`${call}(u − 3v)`]: products[call](plus(u, -3, v)),
      [`${call}(u) − 3·${call}(v)`]: plus(products[call](u), -3, products[call](v)),
    };
    ensureClose(`${call} is not linear`, pair, { u, v });
  }
}

/** Where apply and adjoint disagree most about an entry of the matrix. */
function worstEntry(products: Products): Record<string, string> {
  const { domain, range } = products.operator;
  if (domain.size * range.size > MOST_ENTRIES) return {};
  const unit = (size: number, at: number): Vector => zeros(size).with(at, 1);
  const columns = listOf(domain.size, (j) => products.apply(unit(domain.size, j)));
  const entries = listOf(range.size, (i) => products.adjoint(unit(range.size, i))).flatMap((row, i) =>
    row.map((entry, j) => ({ i, j, entry, error: Math.abs(entry - columns[j][i]) })),
  );
  const { i, j, entry } = entries.reduce((worst, next) => (next.error > worst.error ? next : worst));
  return { [`entry (${i}, ${j})`]: `${columns[j][i]} by apply, ${entry} by adjoint` };
}

function adjoint(products: Products): void {
  for (const { x, y } of products.draws()) {
    const [image, back] = [products.apply(x), products.adjoint(y)];
    const [forward, backward] = [dot(image, y), dot(x, back)];
    if (Math.abs(forward - backward) <= 1e-11 * (norm(image) * norm(y) + norm(x) * norm(back))) continue;
    const evidence = { '⟨Ax, y⟩': forward, '⟨x, A*y⟩': backward, ...worstEntry(products), x, y };
    ensure(false, 'adjoint is not the adjoint of apply', evidence);
  }
}

export const productChecks: Checks<Products> = { safety, linearity, adjoint };
