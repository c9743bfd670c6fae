import { checkOperator, checkProx, checkSmooth } from '../../testing/index.js';
import { examples, titleOf } from './support.js';

const checks = { prox: checkProx, smooth: checkSmooth, operator: checkOperator };

/** A test for each example of a function or an operator, with each of the given options of the kit. */
export function itConforms(...variations) {
  for (const { kind, spec, ...space } of examples.filter(({ kind }) => kind in checks)) {
    it(`${kind} ${titleOf({ spec, ...space })} conforms`, async () => {
      for (const options of variations) await checks[kind](spec, { ...space, ...options });
    });
  }
}
