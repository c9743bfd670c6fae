import { isList } from '../../core/arrays.js';
import type { Numbers } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import { defineOperator } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { spaceOf, spaceText } from '../../core/space.js';
import { builtIn } from '../../core/spec.js';
import { domainOf, domainOptions, gridOf, onGrid, valuesPerPoint } from '../domain.js';
import { rayMatrix, tracedProducts, Tracer, type Ray } from './rays.js';
import { onColumns } from './slices.js';

/** 400 MB when stored, and as much again while it is built. */
const MOST_STORED_ENTRIES = 2 ** 25;

export const radonOptions = z.strictObject({
  angles: z
    .union([z.int().positive(), z.custom<Numbers>(isList)], { error: 'expected a count or a list of angles' })
    .describe('the views, in radians; a count spreads them over half a turn, or a whole turn for a fan'),
  detectors: z
    .int()
    .positive()
    .optional()
    .describe("the rays in each view; by default enough for the image's diagonal"),
  geometry: z
    .enum(['parallel', 'fan'])
    .default('parallel')
    .describe('the rays of a view are parallel, or spread from a point'),
  spacing: z
    .number()
    .positive()
    .optional()
    .describe('parallel: the distance between rays, in pixels; 1 by default'),
  sourceDistance: z
    .number()
    .positive()
    .optional()
    .describe("fan: from the source to the image's centre, in pixels; twice the longer side by default"),
  fanAngle: z
    .number()
    .positive()
    .lt(Math.PI / 2)
    .optional()
    .describe(
      'fan: from the central ray to the outermost, in radians; by default the fan just covers the image',
    ),
  store: z
    .boolean()
    .default(true)
    .describe(
      'keeps the ray lengths as a sparse matrix, if they fit in 400 MB; tracing them each time is slower',
    ),
  ...domainOptions,
});

type Options = z.infer<typeof radonOptions>;

function viewAngles({ angles, geometry }: Options, context: Context): number[] {
  if (typeof angles !== 'number') return Array.from(context.array(angles, 'angles').data);
  const turn = geometry === 'fan' ? 2 * Math.PI : Math.PI;
  return Array.from({ length: angles }, (_, view) => (turn * view) / angles);
}

/** The rays of the view at angle 0, from left to right. */
function firstView(options: Options, rows: number, columns: number, context: Context): Ray[] {
  const { geometry, spacing = 1, sourceDistance = 2 * Math.max(rows, columns) } = options;
  const foreign = geometry === 'fan' ? (['spacing'] as const) : (['sourceDistance', 'fanAngle'] as const);
  const stray = foreign.find((name) => options[name] !== undefined);
  if (stray) throw context.invalid(`${stray} has no meaning for geometry '${geometry}'.`);

  const radius = Math.hypot(rows, columns) / 2;
  // As many more on each side as the corners need, so that rays one pixel apart meet the columns' centres.
  const detectors = options.detectors ?? Math.max(columns + 2 * Math.ceil(radius / spacing - columns / 2), 1);
  const outermost = (detectors - 1) / 2;
  const places = Array.from({ length: detectors }, (_, detector) => detector - outermost);
  if (geometry === 'parallel') return places.map((place) => ({ angle: 0, offset: place * spacing }));

  if (sourceDistance <= radius) {
    throw context.invalid(
      `sourceDistance is ${sourceDistance}, but the corners of a ${rows} × ${columns} image reach ${radius.toFixed(2)} pixels from its centre. Put the source outside them.`,
    );
  }
  const { fanAngle = Math.asin(radius / sourceDistance) } = options;
  return places.map((place) => {
    const angle = place === 0 ? 0 : (fanAngle * place) / outermost;
    return { angle, offset: sourceDistance * Math.sin(angle) };
  });
}

/** The projections of one real, grey image. */
function projector(tracer: Tracer, rays: readonly Ray[], store: boolean, context: Context): Operator {
  const domain = spaceOf([tracer.rows, tracer.columns]);
  const matrix = store ? rayMatrix(tracer, rays, MOST_STORED_ENTRIES) : undefined;
  context.note('rays', matrix ? 'stored' : 'traced');
  if (!matrix) return { domain, range: spaceOf([rays.length]), ...tracedProducts(tracer, rays) };
  // `context.operator` would hold on to the spec, and so to a second copy of the matrix.
  return context.plugin('operator', builtIn('sparse', { matrix }), undefined, domain);
}

/**
 * The integrals of an image along rays, with the exact length of each ray in each unit pixel. The result is
 * views × detectors. At angle 0 the rays run down the columns, from a source above the image, and the
 * detectors go from left to right; larger angles turn the scanner anticlockwise. A fan's rays are evenly
 * spaced in angle.
 *
 * @example radon({ shape: [256, 256], angles: 20, detectors: 320, geometry: 'fan' })
 */
export const radon = defineOperator({
  name: 'radon',
  summary: 'Tomographic projections of an image, by a parallel or a fan beam.',
  options: radonOptions,
  create(options, context) {
    const domain = domainOf(options, context);
    if (gridOf(domain).length !== 2)
      throw context.invalid(
        `the input has shape ${spaceText(domain)}, but must be an image. Give shape: [rows, columns].`,
      );
    const [rows, columns] = domain.shape;
    const angles = viewAngles(options, context);
    const view = firstView(options, rows, columns, context);
    const rays = angles.flatMap((turn) => view.map(({ angle, offset }) => ({ angle: angle + turn, offset })));
    const grey = projector(new Tracer(rows, columns), rays, options.store, context);
    const planes = valuesPerPoint(domain);
    const { apply, adjoint } = planes === 1 ? grey : onColumns(grey, planes, context);
    const range = onGrid([angles.length, view.length], domain);
    return { domain, range, matrix: planes === 1 ? grey.matrix : undefined, apply, adjoint };
  },
});
