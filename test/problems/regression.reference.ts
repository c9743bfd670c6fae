import { expect } from 'chai';
import { elasticNet, lasso, sparseLogistic } from '../../index.js';
import { caseNamed, cases, dataOf } from '../support/optima.js';

const problems = { lasso, nonneg_lasso: lasso, elastic_net: elasticNet, logistic: sparseLogistic };

function expectCertified(fit, known) {
  expect(fit.status).to.equal('converged');
  expect(fit.backend).to.equal('simd');
  expect(fit.objective).to.be.within(known.lower_bound * (1 - 1e-13), known.objective * (1 + 1e-6));
  expect(fit.objective - fit.gap).to.be.at.most(known.objective * (1 + 1e-13));
}

describe('the regressions on real data', () => {
  for (const known of cases.filter(({ kind }) => kind in problems)) {
    it(`reaches ${known.name} with default settings`, async () => {
      expectCertified(await problems[known.kind](await dataOf(known)).solve(), known);
    });
  }

  const lassos = cases.filter(({ name }) => /^lasso_(diabetes|colon)/.test(name));
  for (const algorithm of [
    'forward-backward',
    'fista',
    'coordinate-descent',
    'working-set',
    'chambolle-pock',
    'admm',
  ]) {
    for (const known of lassos) {
      it(`reaches ${known.name} with ${algorithm}`, async () => {
        expectCertified(await lasso(await dataOf(known), { algorithm }).solve(), known);
      });
    }
  }

  it('finds the certified support of the colon lasso', async () => {
    const known = caseNamed('lasso_colon_100');
    const { x } = await lasso(await dataOf(known)).solve();
    expect(x.filter((value) => value !== 0)).to.have.length(known.support);
  });
});
