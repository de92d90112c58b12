import * as z from 'zod';
import { InputError } from '../errors.ts';
import { CASE_FORMAT } from './limits.ts';
import { check, verify } from './schema/checks.ts';
import { grid } from './schema/grid.ts';
import { body, boundaries, fluid, initial, phase, scalar } from './schema/physics.ts';
import { numerics, output, time } from './schema/run.ts';
import {
  expecting,
  field,
  fieldFunction,
  list,
  named,
  number,
  section,
  text,
  vector,
} from './schema/values.ts';

export type { FieldFunction } from './schema/values.ts';

export const caseSchema = section({
  $schema: text.optional().describe('Where an editor finds this schema.'),
  format: z
    .literal(CASE_FORMAT, { error: expecting(`${CASE_FORMAT}, or leave the key out`) })
    .optional()
    .describe('The version of the case format.'),
  title: text.optional().describe('Free text.'),
  parameters: named(number).optional().describe('Names for numbers, or formulas of earlier ones.'),
  grid: grid.describe('The box and its cells.'),
  fluid: fluid.describe('The fluid, or the first of two.'),
  boundaries: boundaries.optional().describe('The sides of the box. Each is a wall by default.'),
  initial: initial.optional().describe('The state at the start. Rest by default.'),
  gravity: vector.optional().describe('A uniform acceleration.'),
  force: list(field, '[1, 0]').optional().describe('An acceleration. It may use u, v and w.'),
  scalars: named(scalar).optional().describe('Carried quantities, such as temperature, by name.'),
  phase: phase.optional().describe('A second fluid.'),
  bodies: named(body).optional().describe('Fixed solids, by name.'),
  time: time.optional().describe('Without it the flow is steady.'),
  numerics: numerics.optional().describe('Solver settings. None is needed.'),
  output: output.optional().describe('What to write and draw.'),
  probes: named(vector).optional().describe('Points whose values go into the history, by name.'),
  exact: named(field).optional().describe('Exact fields, against which errors are reported.'),
  checks: named(check).optional().describe('Measurements and their references, by name.'),
  verify: verify.optional().describe('What the verify command does besides one run.'),
});

/** A case as plain data. A number may be a formula, and a field may also be a function. */
export type Case = z.infer<typeof caseSchema>;

/** The data as a case, or an error that names the first key at fault. */
export function validateCase(data: unknown): Case {
  const format = (data as { format?: unknown } | null)?.format;
  if (typeof format === 'number' && format > CASE_FORMAT) {
    throw new InputError(
      `The case has format ${format}, and this release reads format ${CASE_FORMAT}.`,
      'Install a newer Meniscus.',
      { key: 'format' },
    );
  }
  const result = caseSchema.safeParse(data);
  if (result.success) return result.data;
  throw explain(result.error.issues, []);
}

function explain(issues: z.core.$ZodIssue[], outer: PropertyKey[]): InputError {
  // A misspelt key also leaves a required one missing: the spelling is the cause.
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const path = [...outer, ...issue.path];
  if (issue.code === 'invalid_union') {
    const entered = issue.errors.find((branch) => branch.some((inner) => inner.path.length > 0));
    if (entered) return explain(entered, path);
  }
  if (issue.code === 'unrecognized_keys') path.push(issue.keys[0]);
  const [fault, remedy = 'See the case file reference.'] = issue.message.split('\n');
  return new InputError(fault, remedy, path.length > 0 ? { key: path.join('.') } : {});
}

/** The JSON Schema of a case file, for editors. */
export function caseJsonSchema(): Record<string, unknown> {
  const schema = z.toJSONSchema(caseSchema, {
    target: 'draft-7',
    unrepresentable: 'any',
    override: ({ zodSchema, jsonSchema }) => {
      // No file can hold a function.
      if (zodSchema === fieldFunction) jsonSchema.not = {};
    },
  });
  return { ...schema, title: 'Meniscus case' };
}
