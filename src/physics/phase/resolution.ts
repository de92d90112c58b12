// The width of the interface, and whether the grid suits it.
import { InputError } from '../../errors.ts';
import { type Grid, gapAfter } from '../../grid/grid.ts';
import type { Padded } from '../../grid/padded.ts';
import { maxOver } from '../../parallel/team.ts';
import { short } from '../fields.ts';
import type { Phase } from '../problem.ts';
import { Region } from '../region.ts';

/** Each model's default `width`, in cells. */
const WIDTH_IN_CELLS: Record<Phase['model'], number> = { conservative: 0.55, 'allen-cahn': 1 };

/** Cells this many times larger than a width suits do not resolve it, and then cannot even hold it. */
const TOO_COARSE = { warning: 1.6, refusal: 4 };

/** A width over this many times the default wastes the grid. */
const TOO_FINE = 8;

/** The longest side of the cell that holds a point. */
export function cellSizeAt(grid: Grid, point: readonly number[]): number {
  const sides = grid.axes.map((axis, index) => {
    const after = axis.nodes.findIndex((x) => x > point[index]);
    return gapAfter(axis, after < 0 ? axis.cells - 1 : Math.max(0, after - 1));
  });
  return Math.max(...sides);
}

/** A width that the coarsest cell on the first interface can resolve. */
function defaultWidth(phase: Phase, grid: Grid): number {
  const crossings = new Region(phase.region, grid).crossings(0);
  const coarsest = maxOver(
    grid.team,
    crossings.reduce((most, point) => Math.max(most, cellSizeAt(grid, point)), 0),
  );
  const anywhere = grid.axes.flatMap((axis) =>
    Array.from(axis.nodes, (_, node) => gapAfter(axis, node)),
  );
  const cell = coarsest || anywhere.reduce((most, gap) => Math.max(most, gap));
  return WIDTH_IN_CELLS[phase.model] * cell;
}

/** The case's width, if the grid can bear it, or else the default. */
export function chooseWidth(phase: Phase, grid: Grid, warn: (note: string) => void): number {
  const suited = defaultWidth(phase, grid);
  const { width = suited } = phase;
  const remedy = `Remove it, or give about ${short(suited, 2)}: it is a length, not a number of cells.`;
  const longest = Math.max(...grid.axes.map(({ nodes, cells }) => nodes[cells] - nodes[0]));
  const refuse = (fault: string): never => {
    throw new InputError(`A width of ${short(width)} is ${fault}.`, remedy, { key: 'phase.width' });
  };
  if (width < suited / TOO_COARSE.refusal) refuse('far too small for the cells on the interface');
  if (width > Math.max(2 * suited, longest / 8)) refuse('so large that the fluids mix throughout');
  if (width > TOO_FINE * suited) {
    warn(`phase.width smears the interface over far more cells than it needs. ${remedy}`);
  }
  return width;
}

/** Warns, once, when the interface reaches cells that are too coarse for its width. */
export class ResolutionWatch {
  private finished = false;

  constructor(
    private readonly padded: Padded,
    private readonly model: Phase['model'],
    private readonly width: number,
    private readonly warn: (note: string) => void,
  ) {}

  /** The fraction's halo must be filled. */
  check(fraction: Float64Array): void {
    if (this.finished) return;
    const cell = this.coarsestCrossed(fraction);
    const suited = WIDTH_IN_CELLS[this.model] * cell;
    // On even cells, what holds for the first interface holds for ever.
    this.finished = cell > 0 && this.isEven();
    if (suited <= TOO_COARSE.warning * this.width) return;
    this.finished = true;
    this.warn(
      `The grid cannot resolve the interface: it crosses cells of ${short(cell, 2)}, and its width is ${short(this.width, 2)}. ` +
        `Use less stretching or more cells there, or set phase.width to ${short(suited, 2)}.`,
    );
  }

  private isEven(): boolean {
    const { axes } = this.padded.grid;
    const gaps = axes.map((axis) => gapAfter(axis, 0));
    return axes.every(({ uniform }) => uniform) && Math.max(...gaps) < 1.01 * Math.min(...gaps);
  }

  private coarsestCrossed(fraction: Float64Array): number {
    const { places, axes, grid } = this.padded;
    let cell = 0;
    for (const { step, inverseGap } of axes) {
      for (let node = 0; node < places.length; node++) {
        const place = places[node];
        if (fraction[place] > 0.5 !== fraction[place + step] > 0.5 && inverseGap[place] > 0)
          cell = Math.max(cell, 1 / inverseGap[place]);
      }
    }
    return maxOver(grid.team, cell);
  }
}
