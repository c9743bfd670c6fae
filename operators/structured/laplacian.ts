import { defineOperator } from '../../core/define.js';
import { domainOf } from '../domain.js';
import { completed, times } from '../properties.js';
import { gradient, gradientOptions } from './gradient.js';

/**
 * −∇*∇ for the `gradient` ∇: the sum of x[i − 1] − 2x[i] + x[i + 1] over every axis but colour.
 *
 * @example laplacian({ edges: 'periodic' })
 */
export const laplacian = defineOperator({
  name: 'laplacian',
  summary: 'The sum of the second differences along every axis.',
  options: gradientOptions,
  create({ edges, ...options }, context) {
    const domain = domainOf(options, context);
    const differences = context.operator(gradient({ edges }), domain);
    const { norm, normal } = differences.properties ?? {};
    const slopes = context.allocate(differences.range.size);
    const { vector } = context;
    const apply = (out: Float64Array, x: Float64Array): void => {
      differences.apply(slopes, x);
      differences.adjoint(out, slopes);
      vector.scale(out, -1, out);
    };
    const properties = completed({
      norm: times(norm, norm),
      normal: normal && { ...normal, eigenvalues: () => normal.eigenvalues().map((value) => value ** 2) },
    });
    return { domain, range: domain, properties, apply, adjoint: apply };
  },
});
