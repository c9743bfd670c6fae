import { expect } from 'chai';
import { checked, expectClose, expectRefusal, randomMatrix } from './dense-checks.js';

const A = randomMatrix(3, 4);
const accumulating = (matrix) => (out, x) => {
  for (let i = 0; i < out.length; i++) for (let j = 0; j < x.length; j++) out[i] += matrix.get(i, j) * x[j];
};
const returning = (matrix) => (x) =>
  matrix.to2DArray().map((row) => row.reduce((sum, a, j) => sum + a * x[j], 0));
const bare = (style) => ({ shape: [3, 4], apply: style(A), adjoint: style(A.transpose()) });

describe('matrix-free', () => {
  it('accepts functions that add into out, and functions that return their result', () => {
    for (const style of [accumulating, returning]) expectClose(checked(bare(style)).A, A);
  });

  it('keeps the shape of an input that fits, and refuses one that does not', () => {
    expect(checked(bare(returning), [2, 2]).domain.shape).to.deep.equal([2, 2]);
    expectRefusal(bare(returning), [5], /matrix-free works on 4 values, but its input has 5/);
  });

  it('accepts a class with fields of its own, complex values and properties', () => {
    class Doubling {
      shape = [2, 2];
      complex = true;
      properties = { norm: 2 };
      factor = 2;
      apply(x) {
        return x.map((value) => this.factor * value);
      }
      adjoint(y) {
        return this.apply(y);
      }
    }
    const { range, properties } = checked(new Doubling());
    expect([range.size, properties.norm]).to.deep.equal([4, 2]);
  });

  it('refuses a missing adjoint and a misspelt property', () => {
    expectRefusal({ shape: [3, 4], apply: returning(A) }, [4], /matrix-free: adjoint is missing/);
    expectRefusal({ ...bare(returning), properties: { nrom: 1 } }, [4], /unknown option 'properties.nrom'/);
  });

  it('reports results that would otherwise be lost', () => {
    const using = (apply) => () => checked({ ...bare(returning), apply });
    expect(using((x) => x)).to.throw(/apply\(x\) returned 4 values, but the shape calls for 3/);
    expect(using((_out, x) => returning(A)(x))).to.throw(/left out empty/);
    expect(using(async (out, x) => accumulating(A)(out, x))).to.throw(/returned a promise/);
  });
});
