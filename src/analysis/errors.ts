import type { ResolvedCase } from '../case/resolve.ts';
import { InputError } from '../errors.ts';
import type { Frame } from '../grid/frame.ts';
import { maxOver, sumOver, type Team } from '../parallel/team.ts';
import type { Field } from '../physics/problem.ts';
import type { Portion } from './portion.ts';

export interface ErrorNorms {
  max: number;
  /** The root mean square over the volume. */
  l2: number;
}

/**
 * How far a frame is from the case's `exact` fields, walls included and bodies left out. Pressure
 * is compared up to a constant, unless a boundary gives its value. All workers call it together.
 */
export function exactErrors(
  { exact, problem }: Pick<ResolvedCase, 'exact' | 'problem'>,
  portion: Portion,
): Record<string, ErrorNorms> {
  const errors: Record<string, ErrorNorms> = {};
  if (Object.keys(exact).length === 0) return errors;
  const { frame, team } = portion;
  const volumes = fluidVolumes(portion);
  const anchored = problem.boundaries.flat().some((side) => side?.type === 'pressure');

  for (const [name, field] of Object.entries(exact)) {
    const difference = differenceFrom(field, frame.fields[name], portion);
    const offset = name === 'p' && !anchored ? weightedMean(difference, volumes, team) : 0;
    const sizes = difference.map((value, i) =>
      isMeasured(portion, i) ? Math.abs(value - offset) : 0,
    );
    const squares = sizes.map((size) => size * size);
    errors[name] = {
      max: maxOver(
        team,
        sizes.reduce((largest, size) => Math.max(largest, size)),
      ),
      l2: Math.sqrt(weightedMean(squares, volumes, team)),
    };
  }
  return errors;
}

function isFluid(frame: Frame, node: number): boolean {
  return !(frame.fields.solid?.[node] >= 0.5);
}

/** Whether a node lies in the fluid, and in this worker's piece. */
export function isMeasured({ frame, inner }: Portion, node: number): boolean {
  return node >= inner[0] && node < inner[1] && isFluid(frame, node);
}

/** The volume that each node stands for, or 0 inside a body. */
export function fluidVolumes({ frame, volumes }: Portion): Float64Array {
  return volumes().map((volume, node) => (isFluid(frame, node) ? volume : 0));
}

export function weightedMean(values: Float64Array, weights: Float64Array, team: Team): number {
  let [sum, total] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    if (weights[i] === 0) continue;
    sum += weights[i] * values[i];
    total += weights[i];
  }
  return sumOver(team, sum) / sumOver(team, total);
}

function differenceFrom(exact: Field, values: Float64Array, portion: Portion): Float64Array {
  const { frame } = portion;
  const [xs, ys, zs = [0]] = frame.coordinates;
  const difference = new Float64Array(values.length);
  let node = 0;
  for (const z of zs) {
    for (const y of ys) {
      for (let i = 0; i < xs.length; i++, node++) {
        if (!isMeasured(portion, node)) continue;
        const value = exact.at(xs[i], y, z, frame.time);
        if (!Number.isFinite(value)) {
          const point = [xs[i], y, z].slice(0, frame.coordinates.length).join(', ');
          const remedy = 'Give a formula that is finite in the whole domain.';
          throw new InputError(`This is ${value} at (${point}).`, remedy, { key: exact.key });
        }
        difference[node] = values[node] - value;
      }
    }
  }
  return difference;
}
