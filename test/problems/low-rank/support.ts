import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { lowRankPlusSparse, seededRandom } from '../../../bench/reproduce/instances.js';

export const planted = (rows, columns, rank, share, size = 10) =>
  lowRankPlusSparse(seededRandom(1), {
    rows,
    columns,
    rank,
    outliers: Math.round(share * rows * columns),
    draw: (random) => size * (2 * random.uniform() - 1),
  });

export function randomMask({ data, shape }, share) {
  const random = seededRandom(2);
  return { data: Float64Array.from(data, () => Number(random.uniform() < share)), shape };
}

export const singularValues = (data, [rows]) =>
  new SingularValueDecomposition(Matrix.from1DArray(rows, data.length / rows, Array.from(data)), {
    autoTranspose: true,
  }).diagonal;

export const sumAbs = (values) => values.reduce((sum, value) => sum + Math.abs(value), 0);

export const times = (factor, array) => ({ ...array, data: array.data.map((value) => factor * value) });

/** `count` views of `scene(x, y)`, each turned, shifted and dimmed, and every third with a black patch. */
export function misalignedViews(scene, { count, side, turn, shift }) {
  const random = seededRandom(3);
  const within = (bound) => bound * (2 * random.uniform() - 1);
  const centre = (side - 1) / 2;
  const data = new Float64Array(count * side * side);
  const toScene = Array.from({ length: count }, (_, view) => {
    const [angle, right, down, gain] = [within(turn), within(shift), within(shift), 1 + within(0.3)];
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const place = (x, y) => [
      cos * (x - centre) - sin * (y - centre) + centre + right,
      sin * (x - centre) + cos * (y - centre) + centre + down,
    ];
    const corner = [0, 1].map(() => centre + within(side / 5) - 3);
    for (let i = 0; i < side * side; i++) {
      const at = [i % side, Math.floor(i / side)];
      const hidden =
        view % 3 === 0 && at.every((value, axis) => value >= corner[axis] && value < corner[axis] + 6);
      data[view * side * side + i] = hidden ? 0 : gain * scene(...place(...at));
    }
    return place;
  });
  /** The RMS distance, in the scene, of the windows' corners from their mean places. */
  const scatter = ({ transforms, shape: [, height, width] }) => {
    const squares = [0, width - 1].flatMap((x) =>
      [0, height - 1].flatMap((y) => {
        const points = toScene.map((place, view) => {
          const [a, b, c, d, e, f] = transforms.subarray(6 * view);
          return place(a * x + b * y + c, d * x + e * y + f);
        });
        const mean = [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / count);
        return points.map((point) => (point[0] - mean[0]) ** 2 + (point[1] - mean[1]) ** 2);
      }),
    );
    return Math.sqrt(sumAbs(squares) / squares.length);
  };
  return { images: { data, shape: [count, side, side] }, scatter };
}

export const waves = (x, y) =>
  2 + Math.sin(0.3 * x + 0.1 * y) * Math.cos(0.25 * y) + 0.5 * Math.sin(0.011 * x * y);
