// What a summary says of each body beyond its last forces: coefficients, and statistics in time.
import { AXIS_NAMES } from '../grid/frame.ts';
import { type Reference, referenceOf } from '../physics/bodies/reference.ts';
import { short } from '../physics/fields.ts';
import type { Body, Problem } from '../physics/problem.ts';
import { timeSeries } from './checks/series.ts';
import { takeStatistic } from './checks/statistics.ts';
import { settledWindow } from './cycles.ts';

type Row = Record<string, number>;

/** Lift is a quarter turn from drag about z, and the side force completes the three. */
function windAxes(direction: number[]): Record<string, number[]> {
  const [x, y, z = 0] = direction;
  const flat = Math.hypot(x, y);
  const lift = flat > 1e-6 ? [-y / flat, x / flat, 0] : [0, 1, 0];
  const side = [-z * lift[1], z * lift[0], x * lift[1] - y * lift[0]];
  return direction.length === 2 ? { drag: direction, lift } : { drag: direction, lift, side };
}

function forceAlong(row: Row, name: string, unit: number[]): number {
  return AXIS_NAMES.reduce(
    (sum, axis, index) =>
      sum + (unit[index] ?? 0) * (row[`${name}.force${axis.toUpperCase()}`] ?? 0),
    0,
  );
}

function coefficients({ fluid }: Problem, { name }: Body, reference: Reference, row: Row): Row {
  const { speed, area, direction } = reference;
  const scale = (fluid.density * speed ** 2 * area) / 2;
  if (!(scale > 0)) return {};
  return Object.fromEntries(
    Object.entries(windAxes(direction)).map(([part, unit]) => [
      `${name}.${part}Coefficient`,
      forceAlong(row, name, unit) / scale,
    ]),
  );
}

function statistics(
  problem: Problem,
  body: Body,
  reference: Reference,
  history: readonly Row[],
  warn: (note: string) => void,
): Row {
  const { name } = body;
  const times = history.map(({ time }) => time);
  const [drag, ...across] = Object.values(windAxes(reference.direction)).map((unit) =>
    history.map((row) => forceAlong(row, name, unit)),
  );
  const { from, to, frequency, settled } = settledWindow(times, across, drag);
  if (!settled) {
    warn(
      `The forces on ${name} have not settled into a steady value or a repeating cycle. Their statistics are over the time from ${short(from, 3)} on.`,
    );
  }

  const found: Row = { [`${name}.statisticsFrom`]: from };
  const rows = history.map((row) => ({ ...row, ...coefficients(problem, body, reference, row) }));
  for (const column of Object.keys(rows[0]).filter((key) => key.startsWith(`${name}.`))) {
    const values = rows.map((row) => row[column]);
    const series = timeSeries(times, values, { rate: false, from, to });
    for (const take of ['mean', 'amplitude'] as const)
      found[`${column}.${take}`] = takeStatistic(series, take, { level: 0, nth: 1 }).value;
  }
  if (frequency === undefined) return found;
  found[`${name}.frequency`] = frequency;
  if (reference.speed > 0 && reference.length > 0)
    found[`${name}.strouhal`] = (frequency * reference.length) / reference.speed;
  return found;
}

/** `last` holds the final forces. A steady flow needs no history. */
export function bodyQuantities(
  problem: Problem,
  last: Row,
  history: readonly Row[],
  warn: (note: string) => void,
): Row {
  const perBody = (problem.bodies ?? []).map((body) => {
    const reference = referenceOf(problem, body);
    const final = coefficients(problem, body, reference, last);
    const scales = Object.keys(final).length > 0 && {
      [`${body.name}.referenceSpeed`]: reference.speed,
      [`${body.name}.referenceLength`]: reference.length,
      [`${body.name}.referenceArea`]: reference.area,
    };
    const inTime =
      problem.time && history.length > 1 && statistics(problem, body, reference, history, warn);
    return { ...final, ...scales, ...inTime };
  });
  return Object.assign({}, ...perBody);
}
