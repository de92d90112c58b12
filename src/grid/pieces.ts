// Frames that several workers share. A worker's piece has its own planes of the last axis and the
// plane after them, so that the pieces' cells fill the domain.
import { broadcast, collect } from '../parallel/collectives.ts';
import { FEWEST_PLANES, type Team } from '../parallel/team.ts';
import type { AxisSpec } from './axis.ts';
import type { Frame } from './frame.ts';
import type { Axis, Grid } from './grid.ts';
import { applyAlong, type InterpolationOptions, resampleField, stencil } from './interpolation.ts';

/** A frame that may be too large to hold, and gives the planes of its last axis on request. */
export interface Layers extends Pick<Frame, 'coordinates' | 'periodic'> {
  /** Each field on these planes, one after another. */
  planes(indices: number[]): Record<string, Float64Array>;
}

/** The distinct planes of the last axis, which the workers divide. */
export function planeCount(axes: AxisSpec[]): number {
  const { cells, periodic } = axes[axes.length - 1];
  return periodic ? cells : cells + 1;
}

/** Where the pieces lie: the nodes of the whole last axis, and each rank's first and last. */
export function locatePieces(
  team: Team,
  { coordinates }: Frame,
): { wholeAxis: Float64Array; spans: [number, number][] } {
  const own = coordinates[coordinates.length - 1];
  const cells = new Float64Array(team.size);
  team.gather(Float64Array.of(own.length - 1), cells);
  let reached = 0;
  const spans = Array.from(cells, (count): [number, number] => {
    reached += count;
    return [reached - count, reached];
  });
  const joined = collect(team, own.subarray(team.rank === 0 ? 0 : 1));
  return { wholeAxis: Float64Array.from(broadcast(team, [...joined])), spans };
}

/** The nodes in one plane of a frame. */
export function planeSize({ coordinates }: Pick<Frame, 'coordinates'>): number {
  return coordinates.slice(0, -1).reduce((size, { length }) => size * length, 1);
}

export function mapFields(
  fields: Frame['fields'],
  change: (values: Float64Array) => Float64Array,
): Frame['fields'] {
  return Object.fromEntries(Object.entries(fields).map(([name, values]) => [name, change(values)]));
}

function bytesOf(values: Float64Array): Uint8Array {
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}

/** The node coordinates of this worker's piece. */
export function pieceCoordinates(grid: Grid): Float64Array[] {
  return grid.axes.map(({ nodes, first, owned }) => nodes.slice(first, first + owned + 1));
}

/** A copy of a field on this worker's piece, with the repeated nodes of periodic axes. */
export function closeField(grid: Grid, field: Float64Array): Float64Array {
  const [x, y] = grid.axes;
  const { step, owned, team } = grid.axes[grid.dimensions - 1];
  const [next, unwanted] = [new Float64Array(step), new Float64Array(step)];
  const first = bytesOf(field.subarray(0, step));
  team.exchange(first, first, bytesOf(unwanted), bytesOf(next));

  const coordinates = pieceCoordinates(grid);
  const planes = coordinates[grid.dimensions - 1].length;
  const rows = grid.dimensions === 3 ? y.cells + 1 : 1;
  const closed = new Float64Array(planes * planeSize({ coordinates }));
  for (let k = 0, at = 0; k < planes; k++) {
    const plane = k < owned ? field.subarray(k * step) : next;
    for (let j = 0; j < rows; j++, at += x.cells + 1) {
      const start = (j % y.count) * y.step;
      closed.set(plane.subarray(start, start + x.count), at);
      if (x.periodic) closed[at + x.cells] = plane[start];
    }
  }
  return closed;
}

function pickPlanes(
  indices: number[],
  size: number,
  planeAt: (index: number) => Float64Array,
): Float64Array {
  const picked = new Float64Array(indices.length * size);
  for (const [k, index] of indices.entries())
    picked.set(planeAt(index).subarray(0, size), k * size);
  return picked;
}

export function frameLayers(frame: Frame): Layers {
  const size = planeSize(frame);
  return {
    ...frame,
    planes: (indices) =>
      mapFields(frame.fields, (values) =>
        pickPlanes(indices, size, (index) => values.subarray(index * size)),
      ),
  };
}

/** A piece with its neighbours' nearest planes: all that the same worker needs on a finer grid. */
export function nearbyLayers(grid: Grid, piece: Frame): Layers {
  if (grid.team.size === 1) return frameLayers(piece);
  const { first, owned, count } = grid.axes[grid.dimensions - 1];
  const size = planeSize(piece);
  const margin = FEWEST_PLANES * size;
  const widened = mapFields(piece.fields, (values) => {
    const wide = new Float64Array(owned * size + 2 * margin);
    wide.set(values.subarray(0, owned * size), margin);
    const part = (start: number): Uint8Array => bytesOf(wide.subarray(start, start + margin));
    grid.team.exchange(part(margin), part(owned * size), part(0), part(owned * size + margin));
    return wide;
  });
  const placeOf = (index: number): number => (index - first + FEWEST_PLANES + count) % count;
  return {
    coordinates: grid.axes.map(({ nodes }) => nodes),
    periodic: piece.periodic,
    planes: (indices) =>
      mapFields(widened, (values) =>
        pickPlanes(indices, size, (index) => values.subarray(placeOf(index) * size)),
      ),
  };
}

/** The fields of a frame on any grid, interpolated to the nodes that this worker holds. */
export function fieldsOnGrid(
  grid: Grid,
  from: Frame | Layers,
  options: InterpolationOptions = {},
): Frame['fields'] {
  const source = 'planes' in from ? from : frameLayers(from);
  const last = grid.dimensions - 1;
  const ownNodes = ({ nodes, first, owned }: Axis): Float64Array =>
    nodes.subarray(first, first + owned);
  const stencils = Array.from(ownNodes(grid.axes[last]), (at) =>
    stencil(source.coordinates[last], source.periodic[last], at, options),
  );
  const wanted = [...new Set(stencils.flatMap(({ indices }) => indices))];
  const across = stencils.map(({ indices, weights }) => ({
    indices: indices.map((index) => wanted.indexOf(index)),
    weights,
  }));
  const plane = { coordinates: source.coordinates.slice(0, last), periodic: source.periodic };
  return mapFields(source.planes(wanted), (values) => {
    const planes = resampleField(values, plane, grid.axes.map(ownNodes), options);
    return applyAlong(planes, grid.axes[last].step, wanted.length, across);
  });
}

/** The whole frame on rank 0, from every worker's piece. The others get no values. */
export function collectFrame(team: Team, piece: Frame): Frame {
  const shared = team.rank < team.size - 1 ? 1 : 0;
  const join = (values: Float64Array, plane: number): Float64Array =>
    collect(team, values.subarray(0, values.length - shared * plane));
  const last = piece.coordinates.length - 1;
  return {
    ...piece,
    coordinates: piece.coordinates.map((nodes, axis) => (axis === last ? join(nodes, 1) : nodes)),
    fields: mapFields(piece.fields, (values) => join(values, planeSize(piece))),
  };
}
