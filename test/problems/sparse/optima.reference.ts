import { basisPursuit, groupLasso } from '../../../index.js';
import { caseNamed, dataOf } from '../../support/optima.js';
import { expectOptimal } from './optima.js';

describe('the sparse problems on data with certified optima', () => {
  for (const [name, solve, algorithms] of [
    ['bp_sparse', basisPursuit, ['nesta', 'proximity-l1', 'spgl1']],
    ['bp_ecg', basisPursuit, []],
    ['bpdn_ecg', basisPursuit, ['proximity-l1', 'spgl1']],
    ['group_colon', groupLasso, ['sparsa']],
  ]) {
    for (const algorithm of [undefined, ...algorithms]) {
      it(`reach ${name} with ${algorithm ?? 'the default algorithm'}`, async () => {
        const known = caseNamed(name);
        expectOptimal(await solve(await dataOf(known), { algorithm }).solve(), known.objective);
      });
    }
  }
});
