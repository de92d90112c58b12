import { AXIS_NAMES } from '../../grid/frame.ts';
import type { Fluid, Phase, Scalar } from '../../physics/problem.ts';
import type { Case } from '../schema.ts';
import { BOUNDARY_KEYS } from './boundaries.ts';
import { requireName } from './names.ts';
import { DERIVED_FIELDS } from './run.ts';
import {
  fieldOf,
  forcingOf,
  nonNegative,
  optional,
  positive,
  refuse,
  type Scope,
  vectorOf,
} from './scope.ts';

export function resolveFluid(scope: Scope, source: Case['fluid']): Fluid {
  const viscosity = nonNegative(scope, source.viscosity, 'fluid.viscosity');
  if (viscosity === 0 && scope.steady) {
    refuse(
      'fluid.viscosity',
      'Without viscosity a steady flow is not unique.',
      'Give a positive viscosity, or add time.end.',
    );
  }
  return { density: positive(scope, source.density ?? 1, 'fluid.density'), viscosity };
}

/** Names of other fields and columns. */
const TAKEN = [
  ...AXIS_NAMES,
  't',
  'time',
  'velocity',
  'pressure',
  'solid',
  ...Object.values(DERIVED_FIELDS).flat(),
];

export function resolveScalars(scope: Scope, source: Case['scalars'] = {}): Scalar[] {
  return Object.entries(source).map(([name, scalar]) => {
    const key = `scalars.${name}`;
    // A boundary's keys are read in any letter case, and a scalar's name stands among them.
    requireName(name, key, BOUNDARY_KEYS.includes(name.toLowerCase()) ? [name] : TAKEN);
    return {
      name,
      diffusivity: nonNegative(scope, scalar.diffusivity, `${key}.diffusivity`),
      initial: optional(fieldOf, scope, scalar.initial, `${key}.initial`),
      source: optional(forcingOf, scope, scalar.source, `${key}.source`),
      buoyancy: optional(vectorOf, scope, scalar.buoyancy, `${key}.buoyancy`),
    };
  });
}

export function resolvePhase(
  scope: Scope,
  source: NonNullable<Case['phase']>,
  fluid: Fluid,
  bodies: Case['bodies'] = {},
): Phase {
  if (scope.steady) {
    refuse('phase', 'Two fluids are solved in time, and the case is steady.', 'Add time.end.');
  }
  const model = source.model ?? 'conservative';
  for (const name of ['mobility', 'conserveVolume'] as const) {
    if (model !== 'allen-cahn' && source[name] !== undefined) {
      refuse(
        `phase.${name}`,
        `The ${model} model has none.`,
        'Remove it or set model: allen-cahn.',
      );
    }
  }
  if (model === 'allen-cahn' && Object.keys(bodies).length > 0) {
    refuse(
      'phase.model',
      'The allen-cahn model has no bodies.',
      'Remove them or set model: conservative.',
    );
  }
  const viscosity = nonNegative(scope, source.viscosity ?? fluid.viscosity, 'phase.viscosity');
  if (model === 'allen-cahn' && viscosity !== fluid.viscosity) {
    refuse(
      'phase.viscosity',
      'The allen-cahn model has one viscosity for both fluids.',
      'Remove it or set model: conservative.',
    );
  }
  return {
    density: positive(scope, source.density ?? fluid.density, 'phase.density'),
    viscosity,
    surfaceTension: nonNegative(scope, source.surfaceTension ?? 0, 'phase.surfaceTension'),
    region: fieldOf(scope, source.region, 'phase.region'),
    model,
    width: optional(positive, scope, source.width, 'phase.width'),
    mobility: optional(nonNegative, scope, source.mobility, 'phase.mobility'),
    conserveVolume: source.conserveVolume,
  };
}
