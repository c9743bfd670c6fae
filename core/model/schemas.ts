import { option, z } from '../schema.js';

const space = {
  shape: option.shape().optional(),
  complex: z.boolean().optional(),
  channels: z.boolean().optional(),
};

export const compositeSchema = z.strictObject({
  smooth: option.term().optional(),
  regularizer: option.term().optional(),
  composite: z
    .array(z.strictObject({ fn: option.term(), operator: option.operator().optional() }))
    .optional(),
  ...space,
});

export const blockSchema = z.strictObject({
  blocks: z
    .array(
      z.strictObject({
        fn: option.term(),
        operator: option.operator().optional(),
        set: option.term().optional(),
        ...space,
      }),
    )
    .min(1),
  rhs: option.array().optional(),
  coupling: option.spec('coupling').optional(),
});

export const inclusionSchema = z.strictObject({ inclusion: z.array(option.term()).min(1).max(2), ...space });
