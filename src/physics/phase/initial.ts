import { InputError } from '../../errors.ts';
import type { Grid } from '../../grid/grid.ts';
import type { Padded } from '../../grid/padded.ts';
import { maxOver } from '../../parallel/team.ts';
import { short } from '../fields.ts';
import type { Phase, Problem } from '../problem.ts';
import { Region } from '../region.ts';
import { sidesOf } from '../scales.ts';
import { enclosedShare, logistic } from './profile.ts';
import { cellSizeAt } from './resolution.ts';
import { type Surfaces, separateSurfaces } from './surfaces.ts';

/** Widths from the interface at which the fraction is 0 or 1 for every purpose. */
const BAND = 23;

/** Widths within which the curvature is read, so that the distance must be exact. */
const CURVED = 17;

/** A drop whose middle is fewer cells than this from its surface is too small for the grid. */
const SMALLEST_DROP = 2.5;

/** A settled profile around the region, moved along its normal until each drop has its volume. */
export function initialFraction(
  problem: Problem,
  phase: Phase,
  padded: Padded,
  width: number,
  warn: (note: string) => void,
): Float64Array {
  const { grid } = padded;
  const depths = new Region(phase.region, grid).depths(BAND * width, CURVED * width);
  requireSecondFluid(problem, phase, grid, depths);
  const paddedDepths = padded.field();
  padded.load(paddedDepths, depths);
  warnOfSmallDrops(padded, paddedDepths, BAND * width, warn);

  const surfaces = separateSurfaces(padded, paddedDepths);
  const scaled = depths.map((depth) => depth / width);
  const shifts = volumeShifts(grid, scaled, surfaces);
  return depths.map((depth, node) =>
    Math.abs(depth) < BAND * width
      ? logistic(scaled[node] + shifts[surfaces.nearest[node]])
      : Number(depth > 0),
  );
}

/**
 * A smooth profile around a curved surface holds more than a sharp one, the more so the smaller the
 * drop. Newton's method finds, in widths, how far each surface must move to make up for it.
 */
function volumeShifts(
  grid: Grid,
  depths: Float64Array,
  { count, nearest }: Surfaces,
): Float64Array {
  const volumes = grid.nodeVolumes();
  const shifts = new Float64Array(count);
  for (let iteration = 0; iteration < 6; iteration++) {
    const [excess, slope] = [new Float64Array(count), new Float64Array(count)];
    for (let node = 0; node < depths.length; node++) {
      if (Math.abs(depths[node]) > BAND - 1) continue;
      const surface = nearest[node];
      const fraction = logistic(depths[node] + shifts[surface]);
      excess[surface] += volumes[node] * (fraction - enclosedShare(logistic(depths[node])));
      slope[surface] += volumes[node] * fraction * (1 - fraction);
    }
    grid.team.sum(excess);
    grid.team.sum(slope);
    for (const [surface, shift] of shifts.entries())
      shifts[surface] = Math.max(-1, Math.min(1, shift - (excess[surface] / slope[surface] || 0)));
  }
  return shifts;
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
  depths: Float64Array,
  reach: number,
  warn: (note: string) => void,
): void {
  const { grid, axes, places } = padded;
  const around = axes.reduce(
    (offsets, { step }) => offsets.flatMap((offset) => [offset - step, offset, offset + step]),
    [0],
  );
  let thinnest = Infinity;
  for (let node = 0; node < places.length; node++) {
    const place = places[node];
    const depth = depths[place];
    if (
      depth === 0 ||
      Math.abs(depth) >= reach ||
      around.some((offset) => depths[place + offset] / depth > 1)
    )
      continue;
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
