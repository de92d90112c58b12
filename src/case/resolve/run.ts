import type { Numerics, Problem } from '../../physics/problem.ts';
import { CASE_LIMITS } from '../limits.ts';
import type { Case } from '../schema.ts';
import { quote, suggest } from '../suggest.ts';
import { optional, positive, refuse, type Scope, whole } from './scope.ts';

export interface OutputSettings {
  /** The time between frames. */
  every?: number;
  /** The time between checkpoints. */
  checkpointEvery?: number;
  /** What the pictures show. */
  field?: string;
}

/** What a picture can show besides the fields of a frame, by the number of dimensions. */
export const DERIVED_FIELDS: Record<number, string[]> = {
  2: ['speed', 'vorticity', 'stream-function', 'Q', 'divergence'],
  3: ['speed', 'vorticity', 'vorticity-x', 'vorticity-y', 'vorticity-z', 'Q', 'divergence'],
};

export function resolveTime(scope: Scope, source: Case): Problem['time'] {
  if (!source.time) return undefined;
  const end = positive(scope, source.time.end, 'time.end');
  const fixed = source.time.step === 'auto' ? undefined : source.time.step;
  const step = optional(positive, scope, fixed, 'time.step');
  const every = optional(positive, scope, source.output?.every, 'output.every');
  requireFew(end, step, 'steps', 'time.step');
  requireFew(end, every, 'frames', 'output.every');
  return { end, step, every };
}

function requireFew(
  end: number,
  interval: number | undefined,
  what: 'steps' | 'frames',
  key: string,
): void {
  if (interval === undefined || end / interval <= CASE_LIMITS[what]) return;
  refuse(
    key,
    `This makes ${Math.ceil(end / interval)} ${what}; the limit is ${CASE_LIMITS[what]}.`,
    `Give at least ${end / CASE_LIMITS[what]}.`,
  );
}

export function resolveNumerics(scope: Scope, { numerics: source = {}, phase }: Case): Numerics {
  const tolerance = optional(positive, scope, source.tolerance, 'numerics.tolerance');
  if (tolerance !== undefined && tolerance >= 1) {
    refuse('numerics.tolerance', `A relative ${tolerance} accepts anything.`, 'Give less than 1.');
  }
  const maxIterations = optional(whole, scope, source.maxIterations, 'numerics.maxIterations');
  return {
    convection: source.convection ?? 'upwind5',
    tolerance,
    maxIterations: optional(positive, scope, maxIterations, 'numerics.maxIterations'),
    beta: optional(positive, scope, source.beta, 'numerics.beta'),
    structured: resolveStructured(
      scope,
      source,
      phase !== undefined && phase.model !== 'allen-cahn',
    ),
  };
}

function resolveStructured(
  scope: Scope,
  source: NonNullable<Case['numerics']>,
  twoMaterials: boolean,
): Numerics['structured'] {
  const marching = source.solver === 'marching';
  const { preconditioner: method = marching ? 'mbssor' : 'multigrid' } = source;
  const courant = optional(positive, scope, source.courant, 'numerics.courant');
  const relaxation = optional(positive, scope, source.relaxation, 'numerics.relaxation');
  if (relaxation !== undefined && method !== 'bssor' && method !== 'mbssor') {
    refuse(
      'numerics.relaxation',
      `${method} has no relaxation factor.`,
      'Remove it, or choose bssor or mbssor.',
    );
  }
  if (relaxation !== undefined && relaxation >= 2) {
    refuse(
      'numerics.relaxation',
      `A factor of ${relaxation} cannot converge.`,
      'Give less than 2.',
    );
  }
  if (method === 'multigrid') {
    const remedy = 'Remove it, or choose another preconditioner.';
    if (marching) refuse('numerics.solver', 'Marching does not work with multigrid.', remedy);
    if (courant !== undefined) refuse('numerics.courant', 'multigrid sets its own steps.', remedy);
    return undefined;
  }
  if (twoMaterials) {
    const key = source.preconditioner ? 'numerics.preconditioner' : 'numerics.solver';
    refuse(
      key,
      `${source.preconditioner ?? 'marching'} is for one fluid.`,
      'Remove it, or remove phase, or set phase.model to allen-cahn.',
    );
  }
  return { method, marching, courant, relaxation };
}

export function resolveOutput(scope: Scope, source: Case, fields: string[]): OutputSettings {
  const { every, checkpointEvery, field } = source.output ?? {};
  for (const name of ['every', 'checkpointEvery'] as const) {
    if (scope.steady && source.output?.[name] !== undefined) {
      refuse(`output.${name}`, 'A steady case has no times.', 'Remove it or add time.end.');
    }
  }
  const drawable = [...DERIVED_FIELDS[scope.dimensions], ...fields, 'pressure'];
  if (field !== undefined && !drawable.includes(field)) {
    refuse('output.field', `The case has no field ${quote(field)}.`, suggest(field, drawable));
  }
  return {
    every: optional(positive, scope, every, 'output.every'),
    checkpointEvery: optional(positive, scope, checkpointEvery, 'output.checkpointEvery'),
    field,
  };
}
