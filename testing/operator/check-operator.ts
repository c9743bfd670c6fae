import { nameOf } from '../../core/context/adopt.js';
import type { OperatorInput } from '../../core/contracts/operator.js';
import { spaceText } from '../../core/space.js';
import { conclude, runChecks } from '../failure.js';
import { Sandbox, type CheckOptions } from '../sandbox.js';
import { claimChecks } from './claims.js';
import { productChecks, Products } from './products.js';

/**
 * Checks a linear operator: that ⟨Ax, y⟩ = ⟨x, A*y⟩, that both products are linear, fill `out` and leave their
 * input alone, and that each declared property is true.
 *
 * @example it('cumsum conforms', () => checkOperator(cumsum(), { shape: [9] }));
 */
export function checkOperator(input: OperatorInput, options: CheckOptions = {}): void {
  const sandbox = new Sandbox(options);
  try {
    const instances = sandbox.instances(
      (space) => sandbox.context.operator(input, space),
      (operator) => operator.domain,
    );
    for (const { instance, space } of instances) {
      const products = new Products(sandbox, instance);
      const failures = runChecks(
        { ...productChecks, ...claimChecks },
        products,
        `on ${spaceText(space)} values`,
      );
      conclude(`'${nameOf(instance)}'`, failures);
    }
  } finally {
    sandbox.release();
  }
}
