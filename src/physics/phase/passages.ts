import type { Grid } from '../../grid/grid.ts';
import type { Padded } from '../../grid/padded.ts';
import { finiteValue } from '../fields.ts';
import type { Problem } from '../problem.ts';
import { type Side, sidesOf } from '../scales.ts';

/** A side that fluid may cross. */
export interface Passage {
  side: Side;
  nodes: Int32Array;
  /** The place of each node, and of its face on the side. */
  places: Int32Array;
  faces: Int32Array;
}

/** `owners` is above 0 at the nodes of bodies. */
export function passagesOf(problem: Problem, padded: Padded, owners?: Int32Array): Passage[] {
  return sidesOf(problem)
    .filter(({ boundary }) => boundary.type !== 'wall' && boundary.type !== 'slip')
    .map((side) => {
      const nodes = padded.grid.sideNodes(side.axis, side.end).filter((node) => !owners?.[node]);
      const places = nodes.map((node) => padded.places[node]);
      const faces = places.map((place) => place - (1 - side.end) * padded.axes[side.axis].step);
      return { side, nodes, places, faces };
    });
}

/** What enters at a node has the side's `phase`; failing that, what first lay there. */
export function enteringFraction(
  { boundary }: Side,
  grid: Grid,
  node: number,
  time: number,
  initial: number,
): number {
  if (!boundary.phase) return initial;
  const fraction = finiteValue(boundary.phase, ...grid.pointOf(node), time, grid.dimensions);
  return Math.min(1, Math.max(0, fraction));
}
