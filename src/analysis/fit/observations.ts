import { InputError } from '../../errors.ts';
import { AXIS_NAMES } from '../../grid/frame.ts';
import { applyStencil, pointStencil, stencil } from '../../grid/interpolation.ts';
import type { Problem } from '../../physics/problem.ts';
import type { Simulation } from '../../simulation/simulation.ts';
import { BOOKKEEPING } from '../bookkeeping.ts';
import type { Columns } from './formula-model.ts';

/** The measured values of one quantity that a simulation also gives. */
export interface Observation {
  name: string;
  /** The rows of the table that have it. */
  rows: number[];
  values: Float64Array;
  /** What its misfit is divided by, so that quantities in different units can be added. */
  scale: number;
}

/** Whether a table lists fields at points, rather than the columns of a history. */
function isAtPoints(problem: Problem, data: Columns): boolean {
  return problem.axes.every((_, axis) => Object.hasOwn(data, AXIS_NAMES[axis]));
}

/** By default the probes, or if the table has none, all else that the simulation reports. */
export function chooseObservations(
  problem: Problem,
  simulation: Simulation,
  data: Columns,
  chosen: string[] | undefined,
): Observation[] {
  const offered = Object.keys(
    isAtPoints(problem, data) ? simulation.frame().fields : simulation.monitors(),
  ).filter((name) => !BOOKKEEPING.includes(name));
  const shared = offered.filter((name) => Object.hasOwn(data, name));
  const probes = shared.filter((name) =>
    Object.hasOwn(problem.probes, name.replace(/\.[^.]*$/, '')),
  );
  const names = chosen ?? (probes.length > 0 ? probes : shared);
  const stray = names.find((name) => !shared.includes(name));
  if (stray !== undefined || names.length === 0) {
    throw new InputError(
      stray ? `"${stray}" is not in both the data and the case.` : 'No column matches the case.',
      `The case gives ${offered.join(', ')}. The data has ${Object.keys(data).join(', ')}.`,
    );
  }

  const places = placeColumns(problem, data);
  const found = names.map((name) => {
    const rows = Array.from(data[name], (_, row) => row).filter((row) =>
      [data[name], ...places].every((column) => Number.isFinite(column[row])),
    );
    return { name, rows, values: Float64Array.from(rows, (row) => data[name][row]) };
  });
  const sizeOf = (kind: string): number => {
    const values = found.filter(({ name }) => kindOf(name) === kind).flatMap((o) => [...o.values]);
    return Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / (values.length || 1));
  };
  // A pressure that is only rounding must not be weighed as if it were a signal.
  const least = (kind: string): number =>
    kind === 'p' ? problem.fluid.density * sizeOf('velocity') ** 2 : 0;
  return found.map((observation) => {
    const kind = kindOf(observation.name);
    return { ...observation, scale: Math.max(sizeOf(kind), least(kind)) || 1 };
  });
}

/** The components of a vector share a scale, as do all probes of one field. */
function kindOf(name: string): string {
  const field = name.slice(name.lastIndexOf('.') + 1);
  return /^[uvw]$/.test(field) ? 'velocity' : field.replace(/[XYZ]$/, '');
}

/** The columns that say where or when each row was measured. */
function placeColumns(problem: Problem, data: Columns): ArrayLike<number>[] {
  if (isAtPoints(problem, data)) {
    if (!problem.time) return problem.axes.map((_, axis) => data[AXIS_NAMES[axis]]);
    throw new InputError(
      'Values at points are compared only with a steady case.',
      'Add the points to the case as probes, and name the columns as in history.csv.',
    );
  }
  if (!problem.time) return [];
  if (Object.hasOwn(data, 'time') && !Array.from(data.time).some((time) => time < 0))
    return [data.time];
  throw new InputError(
    'The case runs in time, from 0.',
    'Give the data a column "time", from 0 on.',
  );
}

/** Runs a simulation as far as the data reaches. Undefined if it fails. */
export function simulateObservations(
  problem: Problem,
  simulation: Simulation,
  data: Columns,
  observations: Observation[],
): Float64Array[] | undefined {
  const history = [simulation.monitors()];
  const last = problem.time ? lastTime(data) : Infinity;
  // Two steps past the last measurement keep its interpolation centred.
  while (simulation.status === 'running' && !((history.at(-2)?.time ?? 0) > last)) {
    simulation.advance();
    history.push(simulation.monitors());
  }
  if (simulation.failure !== undefined) return undefined;

  if (isAtPoints(problem, data)) {
    const frame = simulation.frame();
    const axes = placeColumns(problem, data);
    return observations.map(({ name, rows }) =>
      Float64Array.from(rows, (row) => {
        const point = axes.map((axis) => axis[row]);
        return applyStencil(pointStencil(frame, point), frame.fields[name]);
      }),
    );
  }
  const times = history.map((row) => row.time);
  return observations.map(({ name, rows }) => {
    const series = history.map((row) => row[name]);
    return Float64Array.from(rows, (row) =>
      problem.time
        ? applyStencil(stencil(times, false, data.time[row], { points: 4 }), series)
        : series[series.length - 1],
    );
  });
}

export function lastTime(data: Columns): number {
  return Array.from(data.time ?? []).reduce((last, time) => Math.max(last, time || 0), 0);
}
