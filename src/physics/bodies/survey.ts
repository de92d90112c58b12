// What can be told of a case's bodies before solving: the faults to refuse, and those to warn of.
import { InputError } from '../../errors.ts';
import { Grid, type Point } from '../../grid/grid.ts';
import { short } from '../fields.ts';
import type { Body, Problem } from '../problem.ts';
import { Region } from '../region.ts';
import { estimateScales, sampleTimes } from '../scales.ts';
import { findPools, passageNotes } from './passages.ts';
import { type Cut, Surfaces } from './surface.ts';
import { piercedEdges, reachesBetweenNodes } from './thinness.ts';

/** A survey holds the whole grid in one worker, so it passes over a larger one. */
const MOST_CELLS = 3e7;

/** The part of a surface's velocity that may point across it, as on the edges of a polygon. */
const CROSSING = 0.05;

/** Lines that only graze a round body, or an aerofoil's tail, stay below this share of its cuts. */
const PIERCED = 0.15;

/** With fewer nodes in a body, a coarse grid gives a worse start than none. */
const USEFUL_NODES = 25;

/** Beyond this, a boundary layer is far thinner than a cell. */
const CELL_REYNOLDS = 30;

interface Survey {
  notes: string[];
  /** The nodes inside the smallest body. */
  fewestNodes?: number;
  /** By body: the mean gap between the nodes on either side of its surface. */
  cells?: number[];
  /** Where bodies divide the fluid: the part that each node of the whole grid is in. */
  pools?: Int32Array;
}

const surveyed = new WeakMap<Problem, Survey>();

/** Refuses bodies that cannot be solved, and returns warnings about those that can. */
export function surveyBodies(problem: Problem): Survey {
  const { bodies = [], axes } = problem;
  if (bodies.length === 0) return { notes: [] };
  requireMethods(problem);
  if (axes.reduce((product, { cells }) => product * cells, 1) > MOST_CELLS)
    return { notes: ['The grid is too large to survey its bodies. Check them on a coarser one.'] };
  const found = surveyed.get(problem) ?? survey(problem, bodies);
  surveyed.set(problem, found);
  return found;
}

/** The survey's warnings, and one for each body whose boundary layer the grid cannot resolve. */
export function bodyNotes(problem: Problem): string[] {
  const { notes, cells } = surveyBodies(problem);
  if (!cells) return notes;
  const { fluid, bodies = [] } = problem;
  const perLength = (estimateScales(problem).givenSpeed * fluid.density) / fluid.viscosity;
  const coarse = bodies.flatMap(({ name }, index) =>
    perLength * cells[index] > CELL_REYNOLDS
      ? `The cells around ${name} have a Reynolds number of ${short(perLength * cells[index], 2)}, too coarse for its boundary layer: its forces will be rough. Bring that below 10 with more cells or \`cluster\`.`
      : [],
  );
  return [...notes, ...coarse];
}

/** Whether a coarser grid still sees the bodies of a problem as its own grid does. */
export function keepsBodies(problem: Problem, coarser: Problem): boolean {
  try {
    const { notes, fewestNodes = Infinity } = surveyBodies(coarser);
    return fewestNodes >= USEFUL_NODES && notes.length <= surveyBodies(problem).notes.length;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function refuse(key: string, fault: string, remedy: string): never {
  throw new InputError(fault, remedy, { key });
}

function requireMethods({ numerics, fluid, phase }: Problem): void {
  if (numerics.convection === 'central8') {
    refuse(
      'numerics.convection',
      'The stencil of central8 reaches into bodies.',
      'Use upwind5 or upwind3.',
    );
  }
  if (numerics.structured) {
    refuse(
      'numerics',
      `The ${numerics.structured.method} method does not know of bodies.`,
      'Use the default solver and preconditioner.',
    );
  }
  if (phase && phase.model !== 'conservative')
    refuse('phase.model', `The ${phase.model} model does not know of bodies.`, 'Use conservative.');
  if (fluid.viscosity === 0 || phase?.viscosity === 0) {
    refuse(
      fluid.viscosity === 0 ? 'fluid.viscosity' : 'phase.viscosity',
      'A fluid with no viscosity cannot stick to a body.',
      'Give a viscosity above 0.',
    );
  }
}

function survey(problem: Problem, bodies: Body[]): Survey {
  const grid = new Grid(problem.axes);
  const surfaces = new Surfaces(bodies, grid);
  const { owners } = surfaces;
  if (!owners.includes(0)) {
    refuse(
      bodies[owners[0] - 1].region.key,
      `${bodies[owners[0] - 1].name} leaves no room for the fluid.`,
      'A region is negative inside the body only: check its sign and its units.',
    );
  }
  const cuts = grid.axes.flatMap((_, axis) => surfaces.cutsAlong(axis));
  const notes = bodies.flatMap((body, index) => {
    const region = new Region(body.region, grid);
    const levels = new Float64Array(grid.size);
    grid.forEachNode((node, x, y, z) => {
      levels[node] = region.level([x, y, z]);
    });
    if (!owners.includes(index + 1)) refuseUnseen(body, grid, region, levels);
    const own = cuts.filter((cut) => cut.body === index);
    requireTangential(problem, body, grid, region, own);

    const thin =
      !hasCore(grid, owners, index + 1) ||
      piercedEdges(grid, region, levels, owners) > PIERCED * own.length;
    if (!thin) return [];
    return `The body ${body.name} is in places no thicker than a cell or two, so fluid may pass through it and its forces will be wrong. Use more cells, or \`cluster\` around it.`;
  });
  const parts = findPools(grid, owners, true);
  notes.push(...passageNotes(problem, grid, owners, parts));
  const counts = new Int32Array(bodies.length + 1);
  for (const owner of owners) counts[owner]++;
  const fewestNodes = Math.min(...counts.subarray(1));
  const cells = bodies.map((_, index) => {
    const own = cuts.filter(({ body }) => body === index);
    return own.reduce((sum, { gap }) => sum + gap, 0) / own.length;
  });
  if (parts.length === 1) return { notes, fewestNodes, cells };
  const pools = new Int32Array(grid.size);
  for (const [index, { nodes }] of parts.entries()) for (const node of nodes) pools[node] = index;
  return { notes, fewestNodes, cells, pools };
}

function refuseUnseen(
  { name, region: { key } }: Body,
  grid: Grid,
  region: Region,
  levels: Float64Array,
): never {
  if (levels.some((level) => level < 0))
    refuse(key, `${name} lies wholly inside other bodies.`, 'Move it or remove it.');
  if (reachesBetweenNodes(grid, region, levels)) {
    refuse(
      key,
      `${name} is thinner than a cell: no node lies inside it.`,
      'Use more cells, or `cluster` around it, to put at least four across it.',
    );
  }
  refuse(
    key,
    `${name} lies outside the domain, or between its nodes: its region is negative at none.`,
    'Check its position and its units, and that the region is negative inside the body.',
  );
}

/** Whether some node of a body has no fluid beside it. */
function hasCore(grid: Grid, owners: Int32Array, owner: number): boolean {
  const isCovered = (node: number): boolean =>
    grid.axes.every(({ step, count }, axis) => {
      const index = grid.indexAlong(axis, node);
      return (
        (index === 0 || owners[node - step] > 0) && (index === count - 1 || owners[node + step] > 0)
      );
    });
  return owners.some((found, node) => found === owner && isCovered(node));
}

function requireTangential(
  problem: Problem,
  body: Body,
  grid: Grid,
  region: Region,
  cuts: Cut[],
): void {
  const { velocity, name } = body;
  if (!velocity.some(Boolean)) return;
  const shift = 1e-4 * grid.smallestCell;
  const times = velocity.some((part) => part?.usesTime) ? sampleTimes(problem) : [0];
  let [across, whole] = [0, 0];
  for (const { point } of cuts) {
    const gradient = grid.axes.map((_, axis) => {
      const at = (offset: number): number =>
        region.level(point.with(axis, point[axis] + offset) as Point);
      return at(shift) - at(-shift);
    });
    const rise = Math.hypot(...gradient);
    // A formula that jumps at the surface shows no normal.
    if (!(Math.abs(region.level(point)) < 0.01 * rise)) continue;
    for (const time of times) {
      const parts = gradient.map((_, axis) => velocity[axis]?.at(...point, time) ?? 0);
      across += parts.reduce((sum, part, axis) => sum + (part * gradient[axis]) / rise, 0) ** 2;
      whole += Math.hypot(...parts) ** 2;
    }
  }
  if (!(across > CROSSING ** 2 * whole)) return;
  refuse(
    `bodies.${name}`,
    `${short(100 * Math.sqrt(across / whole), 2)}% of the surface velocity of ${name} points across the surface, but bodies are fixed and let nothing through.`,
    'Give a velocity along the surface, such as u: -y, v: x for a cylinder at the origin. To move the body, solve in its frame.',
  );
}
