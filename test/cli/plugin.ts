// A user's plugin module, for --plugin.
import { defineProblem, option } from '../../index.js';
import { definitionOf, helperOf } from '../../core/define.js';
import { z } from '../../core/schema.js';

/** The options that the last plugin was created with. Global, since mocha and the command each load this file. */
export const received = (globalThis[Symbol.for('test.cli.received')] ??= { data: undefined });

/** Its answer is `answer`, shrunk by `weight`. */
const nearest = (answer, weight = 0) => ({
  problem: { smooth: { use: 'least-squares', b: answer }, regularizer: { use: 'l1', weight } },
});

function recording(name, options?) {
  return defineProblem({ name, options, create: (data) => ((received.data = data), nearest([1])) });
}

export const everything = recording(
  'everything',
  z.strictObject({
    A: option.operator().optional(),
    b: option.array('vector'),
    mask: option.array().optional(),
    blur: z.union([z.number(), option.array(), z.enum(['box'])]).optional(),
    groupSizes: z.array(z.int()).optional(),
    words: z.array(z.string()).optional(),
    edges: z.enum(['zero', 'wrap']).optional(),
    isotropic: z.boolean().default(true),
    penalty: option.term().optional(),
    geometry: z.strictObject({ angles: z.number() }).optional(),
    tolerance: z.number().optional(),
  }),
);

export const deconvolve = recording(
  'deconvolve',
  z.strictObject({
    signal: option.array('vector').optional(),
    image: option.array('image').optional(),
    kernel: option.array(),
  }),
);

export const frames = recording('frames', z.strictObject({ images: z.array(option.array('image')) }));

export const shifted = recording(
  'shifted',
  z.strictObject({ A: option.operator(), offsets: option.array('vector'), b: option.array('vector') }),
);

export const complete = recording('complete', z.strictObject({ M: option.array('matrix') }));

export const unchecked = recording('unchecked');

export const handChecked = recording('hand-checked', {
  '~standard': {
    version: 1,
    vendor: 'hand',
    validate: (value) => (value.size > 0 ? { value } : { issues: [{ message: 'size must be positive' }] }),
  },
});

export const shrink = defineProblem({
  name: 'shrink',
  summary: 'Darkens an image.',
  options: z.strictObject({ image: option.array('image'), by: z.number().default(0) }),
  create: ({ image, by }) => ({
    ...nearest(image, by),
    present: (x) => ({ doubled: x.map((value) => 2 * value), rank: 3 }),
  }),
});

export const faulty = defineProblem({
  name: 'faulty',
  create() {
    throw new TypeError('a slip in the plugin');
  },
});

export const split = helperOf(
  definitionOf('algorithm', {
    name: 'split',
    options: z.strictObject({ partition: z.unknown().optional() }),
    create(options, context, setting) {
      received.data = options;
      return context.plugin('algorithm', 'forward-backward', setting);
    },
  }),
);
