/**
 * Rizwan, Shah and Yuan (2015): the three examples of their section 6, from the bundled cases. Their
 * results are pictures, so all but Table 1 are held against what the model implies.
 */
import { sampleField } from '../../../src/grid/interpolation.ts';
import { type Solution, solve } from '../../../src/index.ts';
import type { Row } from '../row.ts';
import { claimsOf, largestDifference } from './claims.ts';

const { atMost } = claimsOf('Rizwan 2015');

const MOBILITY = 0.1;
const PAPER_CELLS = 320;

async function example(name: string, cells: number, ...set: string[]): Promise<Solution> {
  const solution = await solve(name, { set: [`parameters.n=${cells}`, ...set], workers: 1 });
  if (solution.summary.failure) throw new Error(`${name}: ${solution.summary.failure}`);
  return solution;
}

function measured({ summary }: Solution, check: string): number {
  return summary.checks.find(({ name }) => name === check)?.value ?? Number.NaN;
}

const error = (found: number, expected: number): number => Math.abs(found / expected - 1);

async function cross(cells: number): Promise<Row[]> {
  const held = await example('cross-to-circle', cells);
  const { volume, circularity } = held.summary.quantities;
  const laplace = (2 * Math.SQRT2 * 0.1) / (3 * 0.02) / Math.sqrt(volume / Math.PI);
  const free = await example('cross-to-circle', cells, 'phase.conserveVolume=false', 'time.end=2');
  const areas = free.history.volume;
  const shrinking = areas[(areas.length - 1) / 2] - areas[areas.length - 1];
  const label = `Cross, ${cells + 1}^2`;
  return [
    atMost(`${label}: drift of the integral of phi`, measured(held, 'volumeDrift'), 1e-10),
    atMost(`${label}: final circularity, off 1 by`, error(circularity, 1), 0.005),
    atMost(
      `${label}: error in Laplace's jump`,
      error(measured(held, 'pressureJump'), laplace),
      0.01,
    ),
    atMost(
      `${label}, no multiplier: error in the area's rate, -2 pi gamma`,
      error(shrinking, 2 * Math.PI * MOBILITY),
      0.02,
    ),
  ];
}

/** The largest distance from tanh(d / (sqrt(2) eta)), where y = 3 crosses the interface (Fig. 5). */
function profileError({ frame }: Solution, width: number): number {
  const phi = (x: number): number => 2 * sampleField(frame, 'phase', [x, 3]) - 1;
  let [outside, inside] = [0, Math.PI];
  while (inside - outside > 1e-9) {
    const middle = (outside + inside) / 2;
    if (phi(middle) > 0) inside = middle;
    else outside = middle;
  }
  const depth = (x: number): number =>
    Math.hypot(Math.PI - inside, 0.25) - Math.hypot(Math.PI - x, 0.25);
  const nodes = frame.coordinates[0].filter((x) => x < Math.PI);
  return largestDifference(
    nodes.map(phi),
    nodes.map((x) => Math.tanh(depth(x) / (Math.SQRT2 * width))),
  );
}

async function merging(cells: number): Promise<Row[]> {
  const merged = await example('merging-bubbles', cells);
  const { drops, centroidY } = merged.summary.quantities;
  const label = `Two bubbles, ${cells + 1}^2`;
  return [
    atMost(`${label}: drops at the end`, drops, 1, 1),
    atMost(`${label}: error in the radius, 1.362`, error(measured(merged, 'radius'), 1.362), 0.005),
    atMost(`${label}: error in the centre's height, 2.75`, error(centroidY, 2.75), 0.01),
    atMost(`${label}: distance of phi from tanh`, profileError(merged, 6.4 / cells), 0.02),
  ];
}

async function rising(cells: number, end: number): Promise<Row[]> {
  const risen = await example('boussinesq-bubble', cells, `time.end=${end}`);
  const { centroidY } = risen.history;
  const falls = centroidY.filter((height, row) => height < centroidY[row - 1] - 1e-6).length;
  const label = `Rising bubble, ${cells + 1}^2, to t = ${end}`;
  const published = cells === PAPER_CELLS ? 5.49e-5 : undefined;
  return [
    atMost(`${label}: drift from the axis`, measured(risen, 'symmetry'), 1e-4),
    atMost(`${label}: steps in which it sinks`, falls, 0),
    atMost(`${label}: |phi| off 1 in the bulk (Table 1)`, measured(risen, 'bulk'), 1e-4, published),
  ];
}

/** The flow by their dual time stepping with the diagonalised AF-ADI, beside the default solver. */
async function dualTime(): Promise<Row> {
  const short = ['time.end=0.04', 'numerics.tolerance=1e-3', 'numerics.beta=1000'];
  const marching = ['numerics.solver=marching', 'numerics.preconditioner=diagonal-adi'];
  const ours = await example('merging-bubbles', 32, ...short);
  const theirs = await example('merging-bubbles', 32, ...short, ...marching);
  return atMost(
    'Two bubbles, 33^2: velocity by AF-ADI, off that by Newton-Krylov, over the largest speed',
    largestDifference(ours.frame.fields.v, theirs.frame.fields.v) /
      ours.summary.quantities.maxSpeed,
    1e-3,
  );
}

export async function reproduce(full: boolean): Promise<Row[]> {
  const rows = [
    ...(await cross(48)),
    ...(await merging(48)),
    ...(await rising(96, 0.5)),
    await dualTime(),
  ];
  if (!full) return rows;
  return [
    ...rows,
    ...(await cross(PAPER_CELLS)),
    ...(await merging(PAPER_CELLS)),
    ...(await rising(PAPER_CELLS, 5)),
  ];
}
