import { applyStencil, pointStencil, type Stencil } from '../grid/interpolation.ts';
import { maxOver, sumOver } from '../parallel/team.ts';
import { Loads } from '../physics/bodies/loads.ts';
import type { Equations } from '../physics/equations.ts';
import { physicalPressure } from './frames.ts';
import type { SecondFluid } from './second-fluid.ts';

export function maxSpeed({ grid, volumes, arena }: Equations, state: Float64Array): number {
  const velocity = grid.field(state, 1).byteOffset;
  const squared = arena.kernels.largestSquare(
    velocity,
    grid.dimensions,
    volumes.byteOffset,
    grid.stride,
  );
  return Math.sqrt(maxOver(grid.team, squared));
}

function kineticEnergy(
  { grid, arena, problem }: Equations,
  state: Float64Array,
  volumes: Float64Array,
): number {
  let sum = 0;
  for (let axis = 0; axis < grid.dimensions; axis++) {
    const velocity = grid.field(state, axis + 1).byteOffset;
    sum += arena.kernels.weightedDot(volumes.byteOffset, velocity, velocity, grid.stride);
  }
  return (problem.fluid.density * sumOver(grid.team, sum)) / 2;
}

/** The part of a point's stencil that falls on this worker's nodes. */
function localStencil({ grid }: Equations, point: number[]): Stencil {
  const coordinates = grid.axes.map(({ nodes }) => nodes);
  const whole = pointStencil(
    { coordinates, periodic: grid.axes.map(({ periodic }) => periodic) },
    point,
  );
  const local: Stencil = { indices: [], weights: [] };
  for (const [k, inFrame] of whole.indices.entries()) {
    let [rest, node] = [inFrame, 0];
    for (const { cells, count, first, owned, step } of grid.axes) {
      const index = ((rest % (cells + 1)) % count) - first;
      node += index >= 0 && index < owned ? index * step : Number.NaN;
      rest = Math.floor(rest / (cells + 1));
    }
    if (Number.isNaN(node)) continue;
    local.indices.push(node);
    local.weights.push(whole.weights[k]);
  }
  return local;
}

/** The numbers that go into each row of a run's history. */
export class Monitors {
  private readonly probes: [name: string, Stencil][];

  private readonly loads?: Loads;
  /** Whether some probe reads nodes inside a body. */
  private readonly nearBody: boolean;

  constructor(private readonly equations: Equations) {
    const { immersed, grid } = equations;
    if (immersed) this.loads = new Loads(equations, immersed);
    this.probes = Object.entries(equations.problem.probes).map(([name, point]) => [
      name,
      localStencil(equations, point),
    ]);
    const inBody = (node: number): boolean => Boolean(immersed?.surfaces.owners[node]);
    this.nearBody =
      maxOver(grid.team, Number(this.probes.some(([, { indices }]) => indices.some(inBody)))) > 0;
  }

  read(state: Float64Array, time: number, second?: SecondFluid): Record<string, number> {
    const { equations, probes } = this;
    const { grid, names } = equations;
    const row: Record<string, number> = {
      time,
      kineticEnergy: kineticEnergy(equations, state, second?.masses() ?? equations.volumes),
      maxSpeed: maxSpeed(equations, state),
      ...second?.monitors(state),
      ...this.loads?.measure(state),
    };
    if (probes.length === 0) return row;

    const fields = names.map((name, unknown) => ({
      name,
      values:
        unknown === 0
          ? physicalPressure(equations, state, time, this.nearBody)
          : grid.field(state, unknown),
    }));
    fields.splice(grid.dimensions, 0, ...fields.splice(0, 1));
    if (second) fields.splice(grid.dimensions + 1, 0, { name: 'phase', values: second.fraction() });
    for (const [probe, stencil] of probes) {
      for (const { name, values } of fields)
        row[`${probe}.${name}`] = sumOver(grid.team, applyStencil(stencil, values));
    }
    return row;
  }
}
