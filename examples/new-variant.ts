// An ADMM of one's own: it over-relaxes only while the constraint's residual keeps its direction, and takes a plain
// step when the residual swings round. Every factor is within (0, 2), so Eckstein and Bertsekas's proof covers it.
import { admm, stretchPull, when, type BlockState } from 'proxflow/algorithms';

/** After the first block, pull − y is β times the residual so far. */
const onCourse = ({ pull, slots: { last }, context: { vector } }: BlockState): boolean =>
  vector.dot(pull, last.residual) > vector.dot(last.y, last.residual);

/** @example lasso({ A, b, lambda: 0.1 }, { algorithm: steeredAdmm({ penalty: 10 }) }) */
export const steeredAdmm = admm.derive('steered-admm', {
  replace: { relaxation: when(onCourse, stretchPull(1.9)) },
});
