import { VELOCITY_NAMES } from '../grid/frame.ts';
import type { Field, Problem } from '../physics/problem.ts';
import type { Check, VerifyPlan } from './check.ts';
import { resolveBodies } from './resolve/bodies.ts';
import { resolveBoundaries, resolveVelocity } from './resolve/boundaries.ts';
import { resolveChecks } from './resolve/checks.ts';
import { pointOf, resolveAxes } from './resolve/grid.ts';
import { resolveFluid, resolvePhase, resolveScalars } from './resolve/materials.ts';
import { requireName } from './resolve/names.ts';
import { resolveScope } from './resolve/parameters.ts';
import { type OutputSettings, resolveNumerics, resolveOutput, resolveTime } from './resolve/run.ts';
import {
  components,
  fieldOf,
  forcingOf,
  optional,
  refuse,
  type Scope,
  vectorOf,
} from './resolve/scope.ts';
import { resolveVerify } from './resolve/verify.ts';
import type { Case } from './schema.ts';
import { suggest } from './suggest.ts';

/** A case with its formulas compiled and its values checked against one another. */
export interface ResolvedCase {
  problem: Problem;
  /** One line, with no control characters. */
  title?: string;
  parameters: Record<string, number>;
  output: OutputSettings;
  /** The run folder whose last frame starts this run, as the case wrote it. */
  startFrom?: string;
  exact: Record<string, Field>;
  checks: Check[];
  verify: VerifyPlan;
}

export function resolveCase(source: Case): ResolvedCase {
  const scope = resolveScope(source);
  const problem = resolveProblem(scope, source);
  const fields = fieldNames(problem);
  return {
    problem,
    title:
      source.title
        ?.toString()
        .replace(/\p{Cc}+/gu, ' ')
        .trim() || undefined,
    parameters: scope.parameters,
    output: resolveOutput(scope, source, fields),
    startFrom: source.initial?.from?.toString(),
    exact: resolveExact(scope, source.exact ?? {}, fields),
    checks: resolveChecks({ ...scope, axes: problem.axes, fields }, source.checks),
    verify: resolveVerify(scope, source.verify),
  };
}

function resolveProblem(scope: Scope, source: Case): Problem {
  const axes = resolveAxes(scope, source.grid);
  const fluid = resolveFluid(scope, source.fluid);
  const scalars = resolveScalars(scope, source.scalars);
  const force = source.force && components(scope, source.force, 'force');
  const probes = Object.entries(source.probes ?? {}).map(([name, point]) => {
    requireName(name, `probes.${name}`, ['errors']);
    return [name, pointOf(scope, axes, point, `probes.${name}`)];
  });
  return {
    axes,
    fluid,
    boundaries: resolveBoundaries(scope, source, axes),
    initial: {
      velocity: resolveVelocity(scope, source.initial ?? {}, 'initial'),
      pressure: optional(fieldOf, scope, source.initial?.p, 'initial.p'),
    },
    gravity: optional(vectorOf, scope, source.gravity, 'gravity') ?? axes.map(() => 0),
    force: axes.map((_, axis) => optional(forcingOf, scope, force?.[axis], `force.${axis}`)),
    scalars,
    phase: source.phase && resolvePhase(scope, source.phase, fluid, source.bodies),
    bodies: source.bodies && resolveBodies(scope, source),
    time: resolveTime(scope, source),
    numerics: resolveNumerics(scope, source),
    probes: Object.fromEntries(probes),
  };
}

/** The fields that a problem's frames have. */
function fieldNames(problem: Problem): string[] {
  return [
    ...VELOCITY_NAMES.slice(0, problem.axes.length),
    'p',
    ...(problem.phase ? ['phase'] : []),
    ...problem.scalars.map(({ name }) => name),
    ...(problem.bodies?.length ? ['solid'] : []),
  ];
}

function resolveExact(
  scope: Scope,
  source: NonNullable<Case['exact']>,
  fields: string[],
): Record<string, Field> {
  const exact: Record<string, Field> = {};
  for (const [name, formula] of Object.entries(source)) {
    const key = `exact.${name}`;
    if (!fields.includes(name)) refuse(key, 'The case has no such field.', suggest(name, fields));
    exact[name] = fieldOf(scope, formula, key);
  }
  return exact;
}
