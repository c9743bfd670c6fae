import { mean, seededRandom } from './instances.js';

export function waves(x: number, y: number): number {
  return 2 + Math.sin(0.3 * x + 0.1 * y) * Math.cos(0.25 * y) + 0.5 * Math.sin(0.011 * x * y);
}

/** `count` views of `scene(x, y)`, each turned, shifted and dimmed, and every third with a black patch. */
export function misalignedViews(
  scene: typeof waves,
  { count, side, turn, shift }: Record<'count' | 'side' | 'turn' | 'shift', number>,
) {
  const random = seededRandom(3);
  const within = (bound: number): number => bound * (2 * random.uniform() - 1);
  const centre = (side - 1) / 2;
  const data = new Float64Array(count * side * side);
  const toScene = Array.from({ length: count }, (_, view) => {
    const [angle, right, down, gain] = [within(turn), within(shift), within(shift), 1 + within(0.3)];
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const place = (x: number, y: number): [number, number] => [
      cos * (x - centre) - sin * (y - centre) + centre + right,
      sin * (x - centre) + cos * (y - centre) + centre + down,
    ];
    const corner = [0, 1].map(() => centre + within(side / 5) - 3);
    for (let i = 0; i < side * side; i++) {
      const at = [i % side, Math.floor(i / side)] as const;
      const hidden =
        view % 3 === 0 && at.every((value, axis) => value >= corner[axis] && value < corner[axis] + 6);
      data[view * side * side + i] = hidden ? 0 : gain * scene(...place(...at));
    }
    return place;
  });
  /** The RMS distance, in the scene, of the windows' corners from their mean places. */
  const scatter = ({
    transforms,
    shape: [, height, width],
  }: {
    transforms: Float64Array;
    shape: readonly number[];
  }): number => {
    const squares = [0, width - 1].flatMap((x) =>
      [0, height - 1].flatMap((y) => {
        const points = toScene.map((place, view) => {
          const [a, b, c, d, e, f] = transforms.subarray(6 * view);
          return place(a * x + b * y + c, d * x + e * y + f);
        });
        const middle = [0, 1].map((axis) => mean(points.map((point) => point[axis])));
        return points.map((point) => (point[0] - middle[0]) ** 2 + (point[1] - middle[1]) ** 2);
      }),
    );
    return Math.sqrt(mean(squares));
  };
  return { images: { data, shape: [count, side, side] }, scatter };
}
