import { InputError } from '../../errors.ts';
import type { Frame } from '../../grid/frame.ts';
import { applyStencil, pointStencil } from '../../grid/interpolation.ts';
import { nodeVolumes } from '../../grid/quadrature.ts';
import { vorticity } from '../derived.ts';
import { withoutGaps } from '../gaps.ts';
import { wrapped } from '../periodic.ts';
import { streamFunction } from '../stream-function.ts';
import { findBasins } from './basins.ts';

export interface Vortex {
  /** Where the stream function has its extremum. */
  centre: number[];
  rotation: 'clockwise' | 'anticlockwise';
  /** Their values at the centre. */
  streamFunction: number;
  vorticity: number;
  /** The flow rate between the centre and the outermost streamline that circles it alone. */
  strength: number;
  /** Of the nodes within that streamline, so only as accurate as the grid is fine. */
  circulation: number;
  area: number;
}

export interface VortexOptions {
  /** The least strength, as a share of the stream function's range. Default 1e-4. */
  threshold?: number;
}

/** The vortices of a 2D frame, as seen at rest in the grid, strongest first. Gaps are bridged. */
export function findVortices(frame: Frame, { threshold = 1e-4 }: VortexOptions = {}): Vortex[] {
  if (!(threshold >= 0 && threshold < 1)) {
    throw new InputError(`${threshold} is out of range.`, 'Give a share from 0 to below 1.', {
      key: 'threshold',
    });
  }
  const bridged = withoutGaps(frame);
  const whole = streamFunction(bridged);
  const range =
    whole.reduce((a, b) => Math.max(a, b), 0) - whole.reduce((a, b) => Math.min(a, b), 0);
  const plane = unrolled(frame, whole, vorticity(bridged));
  const { psi, omega, solid } = plane.fields;
  const areas = nodeVolumes(plane);
  const quantities = [areas, areas.map((area, node) => area * omega[node])];

  const vortices = [1, -1].flatMap((sign) => {
    const heights = psi.map((value, node) => (solid[node] > 0.5 ? Number.NaN : sign * value));
    const least = Math.max(threshold, 1e-12) * range;
    return findBasins(heights, plane.coordinates[0].length, quantities, least)
      .filter(({ peak }) => isInFirstPeriod(frame, positionOf(plane, peak)))
      .map(({ peak, rim, sums }): Vortex => {
        const centre = refineCentre(plane, peak);
        const value = valueNear(plane, psi, centre);
        return {
          centre: centre.map((x, axis) => wrapped(frame, axis, x)),
          rotation: sign > 0 ? 'anticlockwise' : 'clockwise',
          streamFunction: value,
          vorticity: valueNear(plane, omega, centre),
          strength: sign * value - rim,
          circulation: sums[1],
          area: sums[0],
        };
      });
  });
  return vortices.sort((a, b) => b.strength - a.strength);
}

/** A bounded frame that goes on for a period beyond each periodic side. */
function unrolled(frame: Frame, psi: Float64Array, omega: Float64Array): Frame {
  const [across, up] = frame.coordinates.map((nodes, axis) => {
    const cells = nodes.length - 1;
    const length = frame.periodic[axis] ? 3 * cells + 1 : cells + 1;
    return Array.from({ length }, (_, i) => {
      const [index, turns] = frame.periodic[axis] ? [i % cells, Math.floor(i / cells) - 1] : [i, 0];
      return { index, turns, at: nodes[index] + turns * (nodes[cells] - nodes[0]) };
    });
  });
  const width = frame.coordinates[0].length;
  // A mean flow makes the stream function rise by its flow rate with each period.
  const rises = [psi[width - 1] - psi[0], psi[psi.length - width] - psi[0]];

  const tiled = (values: Float64Array, [alongX, alongY]: number[] = [0, 0]): Float64Array =>
    Float64Array.from({ length: across.length * up.length }, (_, node) => {
      const [x, y] = [across[node % across.length], up[Math.floor(node / across.length)]];
      return values[x.index + width * y.index] + x.turns * alongX + y.turns * alongY;
    });
  const solid = frame.fields.solid ?? new Float64Array(psi.length);
  return {
    time: frame.time,
    coordinates: [across, up].map((nodes) => Float64Array.from(nodes, ({ at }) => at)),
    periodic: [false, false],
    fields: { psi: tiled(psi, rises), omega: tiled(omega), solid: tiled(solid) },
  };
}

function indicesOf({ coordinates: [xs] }: Frame, node: number): number[] {
  return [node % xs.length, Math.floor(node / xs.length)];
}

function positionOf(plane: Frame, node: number): number[] {
  return indicesOf(plane, node).map((index, axis) => plane.coordinates[axis][index]);
}

function isInFirstPeriod({ coordinates, periodic }: Frame, point: number[]): boolean {
  return coordinates.every((nodes, axis) => {
    const end = nodes[0] + (nodes[nodes.length - 1] - nodes[0]);
    return !periodic[axis] || (point[axis] >= nodes[0] && point[axis] < end);
  });
}

function valueNear(plane: Frame, values: Float64Array, point: number[], along?: number): number {
  return applyStencil(pointStencil(plane, point, { along }), values);
}

/** Newton's method on the interpolated gradient. If it leaves the node's cells, the node stands. */
function refineCentre(plane: Frame, peak: number): number[] {
  const start = positionOf(plane, peak);
  const [low, high] = [-1, 1].map((side) =>
    indicesOf(plane, peak).map((index, axis) => {
      const nodes = plane.coordinates[axis];
      return nodes[Math.min(Math.max(index + 2 * side, 0), nodes.length - 1)];
    }),
  );
  const gradientAt = (point: number[]): number[] =>
    [0, 1].map((along) => valueNear(plane, plane.fields.psi, point, along));
  const reach = start.map((x, axis) => Math.min(x - low[axis], high[axis] - x) / 4);
  const [[xx, xy], [yx, yy]] = [0, 1].map((axis) => {
    const [before, after] = [-1, 1].map((side) =>
      gradientAt(start.with(axis, start[axis] + side * reach[axis])),
    );
    return after.map((slope, k) => (slope - before[k]) / (2 * reach[axis]));
  });

  let point = start;
  for (let iteration = 0; iteration < 12; iteration++) {
    const [gx, gy] = gradientAt(point);
    const determinant = xx * yy - xy * yx;
    point = [
      point[0] - (yy * gx - yx * gy) / determinant,
      point[1] - (xx * gy - xy * gx) / determinant,
    ];
    if (!point.every((x, axis) => x > low[axis] && x < high[axis])) return start;
  }
  return point;
}
