// The problem file, version 1. It is a stored format: add optional members if need be, but change and remove none.
import { z } from '../../core/schema.js';

export const VERSION = 1;

const column = z.union([z.string(), z.int().positive()]);

export const reference = z
  .strictObject({
    file: z.string().min(1).describe("a path, relative to the problem file's folder"),
    ...z
      .object({
        variable: z.string().describe("an archive's variable, or a table's column"),
        part: z.enum(['A', 'b']).describe('the features or the response of a table or LIBSVM file'),
        target: column.describe("with part: the table's response; the last column by default"),
        ignore: z.array(column).describe('columns to leave out'),
        delimiter: z.string(),
        decimal: z.enum(['.', ',']),
        header: z.boolean(),
        headerRow: z.int().positive(),
        skip: z.int().nonnegative(),
        index: z.boolean(),
        sheet: column,
        encoding: z.string(),
        features: z.int().positive(),
        missing: z.boolean().describe('the entries that a sparse file leaves out are unknown, and not 0'),
        grey: z.boolean().describe('read a colour picture as grey'),
        colour: z.boolean().describe("the array's last axis is colour"),
      })
      .partial().shape,
  })
  .meta({ id: 'file', description: 'Data in a file. It may stand wherever an array does.' });

const list = z.array(z.unknown());
const spec = z
  .union([z.string(), z.looseObject({ use: z.string() })], "expected a plugin's name or spec")
  .meta({ id: 'spec', description: "A plugin's name, or { use: name, ...options }." });
const array = z
  .union([list, reference, z.looseObject({ data: list, shape: list })], 'expected an array or a file')
  .meta({ id: 'array', description: 'Nested lists, { data, shape }, a sparse matrix, or a file.' });
const operator = z.union([array, spec], 'expected a matrix, a file or an operator');
const space = { shape: z.array(z.int().positive()), complex: z.boolean(), channels: z.boolean() };

const forms = z.union([
  z.looseObject({ use: z.string() }).describe('A ready-made problem with its data.'),
  z
    .strictObject({
      smooth: spec,
      regularizer: spec,
      composite: z.array(z.strictObject({ fn: spec, operator: operator.optional() })),
      ...space,
    })
    .partial()
    .describe('min f(x) + g(x) + Σ hᵢ(Bᵢx)'),
  z
    .strictObject({
      blocks: z.array(
        z
          .strictObject({ fn: spec, operator, set: spec, ...space })
          .partial()
          .required({ fn: true }),
      ),
      rhs: array.optional(),
      coupling: spec.optional(),
    })
    .describe('min Σ fᵢ(xᵢ) + c(x₁…xₙ) subject to Σ Aᵢxᵢ = rhs'),
  z
    .strictObject({ inclusion: z.array(spec), ...space })
    .partial()
    .required({ inclusion: true })
    .describe('0 ∈ A(x) + B(x)'),
]);

/** What is checked on reading. The solver checks the problem, with better messages than a union gives. */
export const envelope = z.strictObject({
  $schema: z.string().optional(),
  version: z.literal(VERSION),
  description: z.string().optional().describe('for the reader; proxflow ignores it'),
  problem: z.looseObject({}),
  options: z
    .strictObject({
      algorithm: spec,
      tolerance: z.number().nonnegative(),
      maxIterations: z.int().nonnegative(),
      timeLimitMs: z.number().nonnegative(),
      stop: spec,
      start: array,
      backend: z.enum(['simd', 'plain']),
    })
    .partial()
    .optional(),
});

/** It leaves each plugin's own options open, so that it holds whatever plugins are installed. */
export function problemFileSchema(): object {
  return z.toJSONSchema(envelope.extend({ problem: forms }).meta({ title: 'proxflow problem file' }), {
    target: 'draft-7',
  });
}
