import { fista } from '../../algorithms/index.ts';
import { minimize } from '../../core/index.ts';
import { dense } from '../../operators/index.ts';
import { backtracking, l1, leastSquares, nesterov } from '../../plugins/index.ts';

globalThis.lasso = ({ A, b, lambda }) =>
  minimize(
    { smooth: leastSquares({ A: dense({ matrix: A }), b }), regularizer: l1({ weight: lambda }) },
    { algorithm: fista({ step: backtracking, momentum: nesterov }) },
  );
