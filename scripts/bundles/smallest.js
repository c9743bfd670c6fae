import { fista } from '../../algorithms/index.ts';
import { minimize } from '../../core/index.ts';
import { dense } from '../../operators/index.ts';
import { backtracking, conjugateGradient, l1, leastSquares, nesterov } from '../../plugins/index.ts';

// Without a container there are no defaults, so every plugin is named by its helper.
globalThis.lasso = ({ A, b, lambda }) =>
  minimize(
    {
      smooth: leastSquares({ A: dense({ matrix: A }), b, solver: conjugateGradient }),
      regularizer: l1({ weight: lambda }),
    },
    { algorithm: fista({ step: backtracking, momentum: nesterov }) },
  );
