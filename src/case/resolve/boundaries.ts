import type { AxisSpec } from '../../grid/axis.ts';
import { AXIS_NAMES, VELOCITY_NAMES } from '../../grid/frame.ts';
import { type Boundary, type Field, type Problem, SIDE_NAMES } from '../../physics/problem.ts';
import { boundary as boundarySchema } from '../schema/physics.ts';
import type { Case } from '../schema.ts';
import { suggest } from '../suggest.ts';
import { type FieldSource, fieldOf, optional, refuse, type Scope } from './scope.ts';

type BoundarySource = NonNullable<NonNullable<Case['boundaries']>['left']>;
type VelocitySource = Partial<Record<(typeof VELOCITY_NAMES)[number], FieldSource>>;

export const BOUNDARY_KEYS = Object.keys(boundarySchema.shape);

export function resolveBoundaries(
  scope: Scope,
  source: Case,
  axes: AxisSpec[],
): Problem['boundaries'] {
  for (const [axis, sides] of SIDE_NAMES.entries()) {
    const given = sides.find((side) => source.boundaries?.[side] !== undefined);
    if (!given) continue;
    const key = `boundaries.${given}`;
    if (axis >= axes.length) refuse(key, 'A 2D case has no such side.', 'Remove it or add grid.z.');
    if (axes[axis].periodic) {
      refuse(
        key,
        `The ${AXIS_NAMES[axis]} axis is periodic, so it has no boundary.`,
        `Remove this side, or grid.${AXIS_NAMES[axis]}.periodic.`,
      );
    }
  }

  return axes.map(({ periodic }, axis) => {
    if (periodic) return undefined;
    const [start, end] = SIDE_NAMES[axis].map((side) => {
      const given = source.boundaries?.[side] ?? {};
      const boundary = resolveBoundary(scope, source, given, `boundaries.${side}`);
      requireApplicable(boundary, axis, source);
      return boundary;
    });
    return [start, end] as const;
  });
}

/** The components `u`, `v` and, in 3D, `w` of a map. */
export function resolveVelocity(
  scope: Scope,
  source: VelocitySource,
  key: string,
): (Field | undefined)[] {
  if (scope.dimensions === 2 && source.w !== undefined && source.w !== 0) {
    refuse(`${key}.w`, 'A 2D case has no w.', 'Remove it or add grid.z.');
  }
  return VELOCITY_NAMES.slice(0, scope.dimensions).map((name) =>
    optional(fieldOf, scope, source[name], `${key}.${name}`),
  );
}

/** The scalars that a boundary or a body fixes: whatever it has beyond its own keys. */
export function resolveScalarValues(
  scope: Scope,
  whole: Case,
  source: Record<string, unknown>,
  key: string,
  owner: { kind: string; keys: string[] },
): Record<string, Field> {
  const scalarNames = Object.keys(whole.scalars ?? {});
  const scalars: Record<string, Field> = {};
  for (const [name, value] of Object.entries(source)) {
    if (owner.keys.includes(name) || value === undefined) continue;
    if (!scalarNames.includes(name)) {
      refuse(
        `${key}.${name}`,
        `This is neither a key of a ${owner.kind} nor one of the scalars.`,
        suggest(name, [...owner.keys, ...scalarNames]),
      );
    }
    scalars[name] = fieldOf(scope, value as FieldSource, `${key}.${name}`);
  }
  return scalars;
}

function resolveBoundary(scope: Scope, whole: Case, source: BoundarySource, key: string): Boundary {
  const owner = { kind: 'boundary', keys: BOUNDARY_KEYS };
  const scalars = resolveScalarValues(scope, whole, source, key, owner);
  const type = source.type ?? 'wall';
  return {
    type,
    velocity: resolveVelocity(scope, source, key),
    pressure: optional(
      fieldOf,
      scope,
      source.p ?? (type === 'pressure' ? 0 : undefined),
      `${key}.p`,
    ),
    scalars,
    phase: optional(fieldOf, scope, source.phase, `${key}.phase`),
  };
}

/** Refuses a value that the boundary's type would ignore. */
function requireApplicable(boundary: Boundary, axis: number, source: Case): void {
  const { type, velocity, pressure, phase } = boundary;
  const closed = type === 'wall' || type === 'slip';
  for (const [component, field] of velocity.entries()) {
    if (!field || type === 'velocity') continue;
    if (closed && component === axis) {
      if (field.constant === 0) continue;
      refuse(
        field.key,
        `Nothing flows through a ${type} side.`,
        'For an inlet, set type: velocity.',
      );
    }
    if (type !== 'wall') {
      refuse(
        field.key,
        `A side of type ${type} takes no velocity.`,
        'Remove it, or set type: wall or type: velocity.',
      );
    }
  }

  if (pressure && type !== 'pressure') {
    refuse(
      pressure.key,
      `A side of type ${type} takes no pressure.`,
      'Remove it, or set type: pressure.',
    );
  }
  if (!phase) return;
  if (!source.phase) refuse(phase.key, 'The case has no second fluid.', 'Remove it or add phase.');
  if (closed) refuse(phase.key, `Nothing flows in through a ${type} side.`, 'Remove it.');
  if (phase.constant !== undefined && (phase.constant < 0 || phase.constant > 1)) {
    refuse(phase.key, `The fraction is ${phase.constant}.`, 'Give a value from 0 to 1.');
  }
}
