import { InputError } from '../errors.ts';
import type { Point } from '../grid/grid.ts';
import { isInBody } from './bodies/reference.ts';
import { short } from './fields.ts';
import type { Problem } from './problem.ts';
import { isOpen, type Side, sampleTimes, sidesOf } from './scales.ts';

/** The net and the gross flow in through the sides, by the midpoint rule. */
function inflow(
  problem: Problem,
  sides: Side[],
  time: number,
  intervals: number,
): { net: number; gross: number } {
  const flow = { net: 0, gross: 0 };
  for (const { axis, end, boundary, box } of sides) {
    const field = boundary.velocity[axis];
    if (!field) continue;
    const count = field.constant === undefined || problem.bodies ? intervals : 1;
    const [xs, ys, zs = [0]] = box.map(([start, stop], other) =>
      other === axis
        ? [start]
        : Array.from({ length: count }, (_, i) => start + ((stop - start) * (i + 0.5)) / count),
    );
    const area = box.reduce(
      (size, [start, stop], other) => (other === axis ? size : (size * (stop - start)) / count),
      1,
    );
    const [start, stop] = problem.axes[axis].range;
    const justInside = (point: Point): Point =>
      point.with(axis, point[axis] + 1e-9 * (1 - 2 * end) * (stop - start)) as Point;
    for (const z of zs) {
      for (const y of ys) {
        for (const x of xs) {
          if (isInBody(problem, ...justInside([x, y, z]))) continue;
          const flux = (1 - 2 * end) * area * field.at(x, y, z, time);
          flow.net += flux;
          flow.gross += Math.abs(flux);
        }
      }
    }
  }
  return flow;
}

/** Refuses a closed domain whose sides let in more or less than they let out. */
export function requireBalancedFlux(problem: Problem): void {
  const all = sidesOf(problem);
  if (all.some(({ boundary }) => isOpen(boundary))) return;
  const sides = all.filter(({ boundary }) => boundary.type === 'velocity');
  const intervals = problem.axes.length === 2 ? 1000 : 60;
  const varies = sides.some(({ axis, boundary }) => boundary.velocity[axis]?.usesTime);
  for (const time of varies ? sampleTimes(problem) : [0]) {
    const { net, gross } = inflow(problem, sides, time, intervals);
    if (!(Math.abs(net) > 1e-3 * gross)) continue;
    // Another rule shows how much of the imbalance is the quadrature's own.
    const other = inflow(problem, sides, time, 3 * intervals + 1).net;
    if (Math.abs(other) <= 1e-3 * gross + 2 * Math.abs(other - net)) continue;
    const [entering, leaving] = [(gross + net) / 2, (gross - net) / 2].map((flux) => short(flux));
    throw new InputError(
      `The domain is closed, but ${entering} flows in and ${leaving} flows out${varies ? ` at t = ${short(time)}` : ''}: ` +
        `a net flux of ${short(net)}, which an incompressible fluid cannot take.`,
      'Give one side the type outflow or pressure, or balance the velocities.',
      { key: 'boundaries' },
    );
  }
}
