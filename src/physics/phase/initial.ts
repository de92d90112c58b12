import { InputError } from '../../errors.ts';
import { type Grid, gapAfter } from '../../grid/grid.ts';
import type { Padded } from '../../grid/padded.ts';
import { maxOver, sumOver } from '../../parallel/team.ts';
import { short } from '../fields.ts';
import type { Phase, Problem } from '../problem.ts';
import { Region } from '../region.ts';
import { sidesOf } from '../scales.ts';
import { enclosedShare, logistic } from './profile.ts';

/** The default width of the interface, in cells. */
export const WIDTH_IN_CELLS = 0.55;

/** Widths from the interface at which the fraction is 0 or 1 for every purpose. */
const BAND = 23;

/** A drop whose middle is fewer cells than this from its surface is too small for the grid. */
const SMALLEST_DROP = 2.5;

/** The longest side of the cell that holds a point. */
export function cellSizeAt(grid: Grid, point: readonly number[]): number {
  const sides = grid.axes.map((axis, index) => {
    const after = axis.nodes.findIndex((x) => x > point[index]);
    return gapAfter(axis, after < 0 ? axis.cells - 1 : Math.max(0, after - 1));
  });
  return Math.max(...sides);
}

/** A width that the coarsest cell on the first interface can resolve. */
export function defaultWidth(phase: Phase, grid: Grid): number {
  const crossings = new Region(phase.region, grid).crossings(0);
  const coarsest = maxOver(
    grid.team,
    crossings.reduce((most, point) => Math.max(most, cellSizeAt(grid, point)), 0),
  );
  const anywhere = grid.axes.flatMap((axis) =>
    Array.from(axis.nodes, (_, node) => gapAfter(axis, node)),
  );
  return WIDTH_IN_CELLS * (coarsest || anywhere.reduce((most, gap) => Math.max(most, gap)));
}

/** A settled profile around the region, moved along its normal until it holds the region's volume. */
export function initialFraction(
  problem: Problem,
  phase: Phase,
  padded: Padded,
  width: number,
  warn: (note: string) => void,
): Float64Array {
  const { grid } = padded;
  const depths = new Region(phase.region, grid).depths(BAND * width);
  requireSecondFluid(problem, phase, grid, depths);
  warnOfSmallDrops(padded, depths, warn);

  const volumes = grid.nodeVolumes();
  const integral = (value: (fraction: number) => number, shift: number): number =>
    sumOver(
      grid.team,
      depths.reduce(
        (sum, depth, node) => sum + volumes[node] * value(logistic(depth / width + shift)),
        0,
      ),
    );
  const volume = integral(enclosedShare, 0);
  let shift = 0;
  for (let iteration = 0; iteration < 6; iteration++) {
    const excess = integral((fraction) => fraction, shift) - volume;
    shift = Math.max(
      -1,
      Math.min(1, shift - excess / integral((fraction) => fraction * (1 - fraction), shift)),
    );
  }
  return depths.map((depth) =>
    Math.abs(depth) < BAND * width ? logistic(depth / width + shift) : Number(depth > 0),
  );
}

function requireSecondFluid(
  problem: Problem,
  phase: Phase,
  grid: Grid,
  depths: Float64Array,
): void {
  const found = maxOver(grid.team, Number(depths.some((depth) => depth > 0)));
  if (found || sidesOf(problem).some(({ boundary }) => boundary.phase)) return;
  throw new InputError(
    'The region is empty: it is negative at no node, and no side lets the second fluid in.',
    'Make it negative inside the second fluid, within the domain, and at least a few cells across.',
    { key: phase.region.key },
  );
}

function warnOfSmallDrops(
  padded: Padded,
  plainDepths: Float64Array,
  warn: (note: string) => void,
): void {
  const { grid, axes, places } = padded;
  const depths = padded.field();
  padded.load(depths, plainDepths);
  const around = axes.reduce(
    (offsets, { step }) => offsets.flatMap((offset) => [offset - step, offset, offset + step]),
    [0],
  );
  let thinnest = Infinity;
  for (const [node, place] of places.entries()) {
    const depth = depths[place];
    if (depth === 0 || around.some((offset) => depths[place + offset] / depth > 1)) continue;
    // Fluid between the interface and a side is a gap that the flow will close or open, not a drop.
    const atSide = axes.some(
      ({ inverseGap, step }) => inverseGap[place] * inverseGap[place - step] === 0,
    );
    const isFlat = around.every((offset) => depths[place + offset] === depth);
    if (isFlat || (depth < 0 && atSide)) continue;
    thinnest = Math.min(thinnest, Math.abs(depth) / cellSizeAt(grid, grid.pointOf(node)));
  }
  thinnest = -maxOver(grid.team, -thinnest);
  if (thinnest >= SMALLEST_DROP) return;
  warn(
    `phase.region has a drop or a film only about ${short(2 * thinnest, 2)} cells across, smaller than the grid can hold: ` +
      `its shape and surface tension will be wrong. Use enough cells to put ${4 * SMALLEST_DROP} across it.`,
  );
}
