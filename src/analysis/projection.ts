import { type Frame, VELOCITY_NAMES } from '../grid/frame.ts';
import { type EdgeField, forEachLine, maskedVelocity, slopesAlong, strideOf } from './edges.ts';
import { fitPotential, NeumannProblem } from './potential.ts';
import { densityField } from './pressure.ts';

export interface Projection {
  /** The frame with the gradient taken from its velocity. */
  frame: Frame;
  /** The velocity lost grad(potential) / density. */
  potential: Float64Array;
  /** The net outflow, which no projection can remove; with several regions, the largest. */
  netOutflow: number;
}

/** Each pass after the first removes the divergence that averaging onto the nodes left. */
const PASSES = 3;

/**
 * Helmholtz's projection: removes the divergence of a velocity field, and leaves its curl and the
 * flow through the sides of the frame as they are. Solids are walls. Gaps in the data are bridged
 * for the solve, and then left as they were.
 */
export function projectVelocity(
  frame: Frame,
  options: { density?: number | Float64Array } = {},
): Projection {
  const weights = densityField(frame, options.density).map((value) => 1 / value);
  const given = maskedVelocity(frame, { withoutSolid: false });
  const velocity = given.map((component) => bridgeGaps(frame, component));
  const edges = openEdges(frame);
  const problem = new NeumannProblem(frame, edges, weights);
  const potential = new Float64Array(weights.length);
  let netOutflow: number | undefined;

  for (let pass = 0; pass < PASSES; pass++) {
    const slopes = velocity.map((component, axis) => slopesAlong(frame, axis, component, 3));
    const solved = problem.solve(
      problem.volumes.map(
        (volume, node) => -volume * slopes.reduce((sum, slope) => sum + (slope[node] || 0), 0),
      ),
    );
    netOutflow ??= -solved.imbalance;
    for (let node = 0; node < potential.length; node++) potential[node] += solved.potential[node];
    for (const [axis, component] of velocity.entries()) {
      subtractGradient(frame, axis, solved.potential, weights, component);
    }
  }

  const fields = { ...frame.fields };
  velocity.forEach((component, axis) => {
    const name = VELOCITY_NAMES[axis];
    fields[name] = fields[name].map((value, node) =>
      Number.isNaN(given[axis][node]) ? value : component[node],
    );
  });
  return { frame: { ...frame, fields }, potential, netOutflow: netOutflow ?? 0 };
}

/** Fills each gap with the harmonic function that meets the data around it. */
export function bridgeGaps(frame: Frame, values: Float64Array): Float64Array {
  if (!values.some(Number.isNaN) || values.every(Number.isNaN)) return values.slice();
  const level = frame.coordinates.map(() => new Float64Array(values.length));
  return fitPotential(frame, level, { fixed: values });
}

/** NaN on the edges that touch a solid, and 0 on the rest. */
function openEdges(frame: Frame): EdgeField {
  const solid = frame.fields.solid ?? new Float64Array(frame.fields.u.length);
  return frame.coordinates.map((_, axis) => {
    const stride = strideOf(frame, axis);
    return solid.map((inside, node) =>
      inside > 0.5 || solid[node + stride] > 0.5 ? Number.NaN : 0,
    );
  });
}

/**
 * Averages the fluxes on the two edges of each node. Unlike the gradient, they are smooth where
 * the density jumps. Nothing crosses a side or a solid.
 */
function subtractGradient(
  frame: Frame,
  axis: number,
  potential: Float64Array,
  weights: Float64Array,
  component: Float64Array,
): void {
  const nodes = frame.coordinates[axis];
  const cells = nodes.length - 1;
  const stride = strideOf(frame, axis);
  const gap = (cell: number): number => nodes[cell + 1] - nodes[cell];
  const inset = frame.periodic[axis] ? 0 : 1;
  forEachLine(frame, axis, (first) => {
    const flux = (cell: number): number => {
      const [from, to] = [first + cell * stride, first + (cell + 1) * stride];
      const weight = 2 / (1 / weights[from] + 1 / weights[to]);
      return (weight * (potential[to] - potential[from])) / gap(cell) || 0;
    };
    for (let i = inset; i <= cells - inset; i++) {
      const [before, after] = [(i + cells - 1) % cells, i % cells];
      component[first + i * stride] -=
        (gap(after) * flux(before) + gap(before) * flux(after)) / (gap(before) + gap(after));
    }
  });
}
