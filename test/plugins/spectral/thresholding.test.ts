import { expect } from 'chai';
import { Matrix } from 'ml-matrix';
import { PluginContext } from '../../../core/context/context.js';
import { Environment } from '../../../core/context/environment.js';
import { containerOf } from '../../../core/registry/container.js';
import { nuclear } from '../../../plugins/spectral/nuclear.js';
import { gaussian, resident, withSingularValues } from '../../kernels/decompositions/matrices.js';
import { complexWith, expectNear, withTerm } from './terms.js';

const shrunk = (values, threshold) => values.map((value) => Math.max(value - threshold, 0));
const lowRank = (rank, count) =>
  Array.from({ length: count }, (_, i) => (i < rank ? 10 - i / 4 : 0.5 - i / 400));

describe('singular-value thresholding', () => {
  for (const method of ['svd', 'gram', 'partial']) {
    it(`is right by the method '${method}', on tall, wide, real and complex matrices`, () => {
      for (const [shape, complex, backend, rank] of [
        [[31, 18], false, 'simd', 3],
        [[18, 31], false, 'plain', 3],
        [[40, 18], false, 'simd', 15],
        [[18, 40], false, 'simd', 15],
        [[13, 11], true, 'simd', 2],
        [[11, 13], true, 'plain', 2],
      ]) {
        const values = lowRank(rank, Math.min(...shape));
        const build = (spectrum, seed) =>
          (complex ? complexWith : withSingularValues)(...shape, spectrum, seed);
        const check = ({ term, prox, flat }) => {
          // The second matrix has other singular vectors, so a warm start has all its work to do.
          for (const seed of [1, 2]) {
            const result = prox(build(values, seed), 0.5);
            expectNear(result, build(shrunk(values, 1), seed), 1e-8);
            expect(term.rank(flat(result))).to.equal(rank);
          }
          expect(term.lastMethod()).to.equal(method);
        };
        withTerm({ use: 'nuclear', weight: 2, method }, shape, check, { complex, backend });
      }
    });
  }

  it('chooses the Gram matrix first, then follows a drifting low-rank matrix with the partial SVD', () => {
    const shape = [100, 90];
    const [start, drift] = [withSingularValues(...shape, lowRank(4, 90)), gaussian(...shape, 9)];
    withTerm('nuclear', shape, ({ term, prox }) => {
      const methods = [0, 1, 2].map((time) => {
        const matrix = Matrix.mul(drift, 1e-3 * time).add(start);
        const exact = withTerm({ use: 'nuclear', method: 'svd' }, shape, (full) => full.prox(matrix));
        expect(prox(matrix).sub(exact).norm()).to.be.below(1e-8);
        return term.lastMethod();
      });
      expect(methods).to.eql(['gram', 'partial', 'partial']);
    });
  });

  it('follows a rank that grows past the warm subspace, falls, and vanishes', () => {
    withTerm({ use: 'nuclear', method: 'partial' }, [50, 45], ({ term, prox }) => {
      const methods = [2, 20, 5, 0, 3].map((rank) => {
        const values = lowRank(rank, 45);
        expectNear(
          prox(withSingularValues(50, 45, values)),
          withSingularValues(50, 45, shrunk(values, 1)),
          1e-8,
        );
        return term.lastMethod();
      });
      expect(methods).to.eql(['gram', 'partial', 'partial', 'gram', 'gram']);
    });
  });

  it('finds a new singular value that is exactly orthogonal to the warm subspace', () => {
    withTerm({ use: 'nuclear', method: 'partial' }, [30, 30], ({ prox }) => {
      const values = lowRank(3, 30);
      prox(Matrix.diag(values));
      values[29] = 1.01;
      expectNear(prox(Matrix.diag(values)), Matrix.diag(shrunk(values, 1)), 1e-8);
    });
  });

  it('gives up the Gram matrix when the threshold is too small for the accuracy asked', () => {
    const values = Array.from({ length: 24 }, (_, i) => 10 ** (-i / 2));
    for (const [accuracy, threshold, method] of [
      [1e-9, 2e-4, 'gram'],
      [1e-9, 2e-9, 'svd'],
      [1e-5, 2e-9, 'gram'],
    ]) {
      withTerm({ use: 'nuclear', accuracy }, [60, 24], ({ term, prox }) => {
        const result = prox(withSingularValues(60, 24, values), threshold);
        expect(result.sub(withSingularValues(60, 24, shrunk(values, threshold))).norm()).to.be.below(
          accuracy,
        );
        expect(term.lastMethod()).to.equal(method);
      });
    }
  });

  it('gives the scaled answer at any scale, and zero for zero', () => {
    const values = lowRank(3, 20);
    for (const scale of [1e-200, 1e-150, 1e-90, 1e90, 1e150, 1e200]) {
      withTerm({ use: 'nuclear', weight: scale, method: 'partial' }, [25, 20], ({ term, prox, flat }) => {
        for (const seed of [1, 2]) {
          const matrix = withSingularValues(25, 20, values, seed).mul(scale);
          expectNear(prox(matrix).div(scale), withSingularValues(25, 20, shrunk(values, 1), seed), 1e-8);
          expect(term.conjugate.scale(flat(matrix))).to.be.closeTo(0.1, 1e-13);
        }
        expect(prox(Matrix.zeros(25, 20)).norm()).to.equal(0);
      });
    }
  });

  it('returns the same iterates whatever is asked of the term in between', () => {
    const run = (meddle) =>
      withTerm({ use: 'nuclear', method: 'partial' }, [25, 20], ({ term, prox, flat }) =>
        [1, 2, 3].map((seed) => {
          const other = flat(gaussian(25, 20, seed));
          if (meddle) [term.value, term.rank, term.conjugate.scale].forEach((ask) => ask(other));
          return prox(withSingularValues(25, 20, lowRank(3, 20), seed)).to1DArray();
        }),
      );
    expect(run(true)).to.eql(run(false));
  });

  it('resumes from its slots to identical iterates', () => {
    const environment = new Environment({ container: containerOf([]) });
    const [first, second] = [0, 1].map(() => {
      const build = environment.newBuild();
      const context = PluginContext.root(environment, build, 'test');
      const term = context.term(nuclear({ method: 'partial', shape: [25, 20] }));
      const prox = (seed) => {
        const x = resident(context, withSingularValues(25, 20, lowRank(3, 20), seed));
        term.prox(x, x, 1);
        return [term.lastMethod(), ...x];
      };
      return { slots: build.slots, prox };
    });
    first.prox(1);
    const saved = new Float64Array(first.slots.size);
    first.slots.save(saved);
    second.slots.restore(saved);
    expect(second.prox(2)).to.eql(first.prox(2)).and.include('partial');
    environment.release();
  });
});
