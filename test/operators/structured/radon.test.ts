import { expect } from 'chai';
import { Matrix } from 'ml-matrix';
import { radon } from '../../../operators/structured/index.js';
import { rayMatrix, Tracer } from '../../../operators/structured/rays.js';
import { checked, expectClose, expectRefusal, kron, productOf } from './dense-checks.js';

/** The length in each pixel of the line through a point in a unit direction, by clipping it to each square. */
function clipped([rows, columns], point, direction) {
  return Array.from({ length: rows * columns }, (_, pixel) => {
    const corner = [(pixel % columns) - columns / 2, rows / 2 - 1 - Math.floor(pixel / columns)];
    const crossings = corner.map((low, axis) =>
      [low, low + 1].map((side) => (side - point[axis]) / direction[axis]),
    );
    const entry = Math.max(...crossings.map((pair) => Math.min(...pair)));
    return Math.max(Math.min(...crossings.map((pair) => Math.max(...pair))) - entry, 0);
  });
}

const SHAPES = [
  [1, 1],
  [1, 5],
  [4, 4],
  [7, 3],
];
const angles = [0.1, Math.PI / 4, 1.3, 2, (3 * Math.PI) / 4, 3.3, 5, -0.7];
const places = [-2.5, -1.5, -0.5, 0.5, 1.5, 2.5];
const downwards = (angle) => [Math.sin(angle), -Math.cos(angle)];

function expectRays(options, line) {
  for (const shape of SHAPES) {
    const expected = angles.flatMap((angle) =>
      places.flatMap((place) => clipped(shape, ...line(angle, place))),
    );
    for (const store of [true, false])
      expectClose(checked(radon({ angles, detectors: 6, store, ...options }), shape).A, expected);
  }
}

describe('radon', () => {
  it('has the exact lengths of parallel rays', () => {
    expectRays({ spacing: 0.9 }, (angle, place) => [
      [0.9 * place * Math.cos(angle), 0.9 * place * Math.sin(angle)],
      downwards(angle),
    ]);
  });

  it('has the exact lengths of a fan of rays', () => {
    expectRays({ geometry: 'fan', sourceDistance: 9, fanAngle: 0.3 }, (angle, place) => [
      downwards(angle).map((part) => -9 * part),
      downwards(angle + (0.3 * place) / 2.5),
    ]);
  });

  it('sums the columns at angle 0, and the rows from the bottom at a quarter turn', () => {
    const operator = checked(radon({ angles: 2, detectors: 2 }), [2, 2]);
    expectClose(productOf(operator, [1, 2, 4, 8]), [5, 10, 12, 3]);
    expect(operator.range.shape).to.deep.equal([2, 2]);
  });

  it('shares a ray along a side between the two pixels, from every direction', () => {
    const operator = checked(
      radon({ angles: [0, 1, 2, 3].map((k) => (k * Math.PI) / 2), detectors: 3 }),
      [2, 2],
    );
    expectClose(productOf(operator, [1, 2, 4, 8]), [2.5, 7.5, 5, 6, 7.5, 1.5, 5, 7.5, 2.5, 1.5, 7.5, 6]);
  });

  it('sees every pixel in every view by default', () => {
    for (const shape of [...SHAPES, [2, 9]]) {
      for (const angle of [0, Math.PI / 2, ...angles]) {
        const { A } = checked(radon({ angles: [angle] }), shape);
        expect(Math.min(...A.sum('column'))).to.be.above(0.8);
      }
    }
  });

  it('projects each colour and each complex part alone', () => {
    const { A } = checked(radon({ angles: 3 }), [2, 3]);
    expectClose(
      checked(radon({ angles: 3 }), [2, 3, 2], { channels: true, complex: true }).A,
      kron(A, Matrix.eye(4)),
    );
  });

  it('offers its stored matrix, but stores none beyond the limit', () => {
    expect(checked(radon({ angles: 3 }), [2, 3]).matrix).to.include({ storage: 'sparse', columns: 6 });
    const rays = [{ angle: 0, offset: 0 }];
    expect(rayMatrix(new Tracer(3, 3), rays, 3).data).to.have.length(3);
    expect(rayMatrix(new Tracer(3, 3), rays, 2)).to.equal(undefined);
  });

  it('refuses an impossible scanner', () => {
    expectRefusal(radon({ angles: 3 }), [16], /radon: the input has shape 16/);
    expectRefusal(radon({ angles: [0, NaN] }), [4, 4], /angles\[1\] is NaN/);
    expectRefusal(
      radon({ angles: 3, geometry: 'fan', sourceDistance: 2 }),
      [3, 4],
      /is 2, but .* reach 2.50/,
    );
    expectRefusal(radon({ angles: 3, geometry: 'fan', fanAngle: 30 }), [3, 4], /fanAngle is 30/);
    expectRefusal(
      radon({ angles: 3, fanAngle: 0.3 }),
      [3, 4],
      /fanAngle has no meaning for geometry 'parallel'/,
    );
  });
});
