// Whether bodies leave the fluid a way through the domain.
import { InputError } from '../../errors.ts';
import { AXIS_NAMES } from '../../grid/frame.ts';
import type { Grid } from '../../grid/grid.ts';
import { type Problem, SIDE_NAMES } from '../problem.ts';
import { isOpen, sampleTimes, sidesOf } from '../scales.ts';

/** A connected part of the fluid. */
export interface Pool {
  nodes: Int32Array;
  /** The indices of the bodies that bound it. */
  bodies: Set<number>;
}

/** An imbalance beyond this part of the gross flow is more than the nodes' quadrature can explain. */
const IMBALANCE = 0.2;

/** With `wrap`, pools join around periodic axes. */
export function findPools(grid: Grid, owners: Int32Array, wrap: boolean): Pool[] {
  const seen = new Uint8Array(grid.size);
  const queue = new Int32Array(grid.size);
  const pools: Pool[] = [];
  let length = 0;
  const enter = (node: number, bodies: Set<number>): void => {
    if (owners[node] > 0) bodies.add(owners[node] - 1);
    else if (!seen[node]) queue[length++] = node;
    seen[node] = 1;
  };
  for (let seed = 0; seed < grid.size; seed++) {
    if (seen[seed] || owners[seed] > 0) continue;
    const [start, bodies] = [length, new Set<number>()];
    enter(seed, bodies);
    for (let next = start; next < length; next++) {
      const node = queue[next];
      for (let axis = 0; axis < grid.dimensions; axis++) {
        const { step, count, periodic } = grid.axes[axis];
        const index = grid.indexAlong(axis, node);
        if (index > 0) enter(node - step, bodies);
        else if (wrap && periodic) enter(node + (count - 1) * step, bodies);
        if (index < count - 1) enter(node + step, bodies);
        else if (wrap && periodic) enter(node - index * step, bodies);
      }
    }
    pools.push({ nodes: queue.subarray(start, length), bodies });
  }
  return pools;
}

function nodesOn(grid: Grid, { nodes }: Pool, axis: number, end: number): Int32Array {
  const layer = end * (grid.axes[axis].count - 1);
  return nodes.filter((node) => grid.indexAlong(axis, node) === layer);
}

/** Whether the sides push into a pool, or draw from it, what no open side can make up for. */
function isDammed(problem: Problem, grid: Grid, pool: Pool): boolean {
  const sides = sidesOf(problem)
    .filter(({ boundary }) => boundary.type === 'velocity' || isOpen(boundary))
    .map((side) => ({ ...side, nodes: nodesOn(grid, pool, side.axis, side.end) }));
  if (sides.some(({ boundary, nodes }) => isOpen(boundary) && nodes.length > 0)) return false;
  const volumes = grid.nodeVolumes();
  return sampleTimes(problem).some((time) => {
    let [net, gross] = [0, 0];
    for (const { axis, end, boundary, nodes } of sides) {
      const { lengths, cells } = grid.axes[axis];
      for (const node of nodes) {
        const speed = boundary.velocity[axis]?.at(...grid.pointOf(node), time) ?? 0;
        const flux = (speed * volumes[node]) / lengths[end * cells];
        net += (1 - 2 * end) * flux;
        gross += Math.abs(flux);
      }
    }
    return Math.abs(net) > IMBALANCE * gross;
  });
}

/** Refuses bodies that dam an inflow, and warns of those that otherwise divide the fluid. */
export function passageNotes(
  problem: Problem,
  grid: Grid,
  owners: Int32Array,
  pools: Pool[],
): string[] {
  const namesOf = (some: Pool[]): string[] => [
    ...new Set(
      some.flatMap(({ bodies }) => [...bodies].map((body) => problem.bodies?.[body].name ?? '')),
    ),
  ];
  const covered = sidesOf(problem).filter(
    ({ axis, end, boundary }) =>
      (boundary.type === 'velocity' || isOpen(boundary)) &&
      grid.sideNodes(axis, end).every((node) => owners[node] > 0),
  );
  const dammed =
    pools.length > 1 || covered.length > 0
      ? pools.find((pool) => isDammed(problem, grid, pool))
      : undefined;
  if (dammed) {
    const names = namesOf([dammed]);
    throw new InputError(
      `The channel is blocked by ${names.join(' and ')}: what flows in has no way out.`,
      'Leave a gap of at least four cells beside it, or use more cells there.',
      { key: `bodies.${names[0]}` },
    );
  }

  const names = namesOf(pools).join(' and ');
  const notes = covered.map(
    ({ axis, end }) =>
      `The ${SIDE_NAMES[axis][end]} side is wholly covered by ${names}, so nothing passes through it.`,
  );
  if (pools.length > 1)
    notes.push(
      `The fluid is cut into ${pools.length} separate parts by ${names}. Nothing flows between them, and each has a level of pressure of its own.`,
    );
  for (const [axis, { periodic }] of grid.axes.entries()) {
    if (!periodic) continue;
    const spans = (pool: Pool): boolean =>
      [0, 1].every((end) => nodesOn(grid, pool, axis, end).length > 0);
    if (!findPools(grid, owners, false).some(spans))
      notes.push(`The way along the periodic ${AXIS_NAMES[axis]} axis is blocked by ${names}.`);
  }
  return notes;
}
