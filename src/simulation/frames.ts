// Between the solver's state and frames in physical terms.
import { axisNodes } from '../grid/axis.ts';
import type { Frame } from '../grid/frame.ts';
import type { Grid } from '../grid/grid.ts';
import { resample } from '../grid/interpolation.ts';
import { sumOver } from '../parallel/team.ts';
import type { Equations } from '../physics/equations.ts';
import { addField } from '../physics/fields.ts';

/** Calls `visit` with each row along x: its start in a field, and its start in a frame. */
function forEachRow(grid: Grid, visit: (inField: number, inFrame: number) => void): void {
  const [x, y, z] = grid.axes;
  for (let k = 0, inFrame = 0; k <= (z?.cells ?? 0); k++) {
    for (let j = 0; j <= y.cells; j++, inFrame += x.cells + 1) {
      visit((j % y.count) * y.step + (z ? (k % z.count) * z.step : 0), inFrame);
    }
  }
}

/** A copy of a field with the repeated nodes of periodic axes. */
export function closeField(grid: Grid, field: Float64Array): Float64Array {
  const { count, cells, periodic } = grid.axes[0];
  const closed = new Float64Array(grid.axes.reduce((size, axis) => size * (axis.cells + 1), 1));
  forEachRow(grid, (inField, inFrame) => {
    closed.set(field.subarray(inField, inField + count), inFrame);
    if (periodic) closed[inFrame + cells] = field[inField];
  });
  return closed;
}

/** The reverse of `closeField`. */
export function openField(grid: Grid, closed: Float64Array, field: Float64Array): void {
  const { count } = grid.axes[0];
  forEachRow(grid, (inField, inFrame) =>
    field.set(closed.subarray(inFrame, inFrame + count), inField),
  );
}

/** The physical pressure. Where no side fixes it, its mean away from singular corners is zero. */
export function physicalPressure(
  equations: Equations,
  state: Float64Array,
  time: number,
): Float64Array {
  const { grid, hydrostatics, volumes, given, speed } = equations;
  const pressure = new Float64Array(grid.size);
  grid.forEachNode((node, x, y, z) => {
    pressure[node] = hydrostatics.toPhysical(state[node], x, y, z);
  });
  if (equations.openSides.length > 0) return pressure;

  let [integral, omitted] = [0, 0];
  for (let node = 0; node < grid.size; node++) integral += volumes[node] * pressure[node];
  for (const node of given.singularNodes(time, speed)) {
    integral -= volumes[node] * pressure[node];
    omitted += volumes[node];
  }
  const mean = sumOver(grid.team, integral) / (grid.volume - sumOver(grid.team, omitted));
  for (let node = 0; node < grid.size; node++) pressure[node] -= mean;
  return pressure;
}

export function toFrame(equations: Equations, state: Float64Array, time: number): Frame {
  const { grid, names } = equations;
  const closed = names.map((name, unknown): [string, Float64Array] => [
    name,
    closeField(
      grid,
      unknown === 0 ? physicalPressure(equations, state, time) : grid.field(state, unknown),
    ),
  ]);
  const velocity = closed.splice(1, grid.dimensions);
  return {
    time,
    coordinates: grid.axes.map(({ nodes }) => nodes.slice()),
    periodic: grid.axes.map(({ periodic }) => periodic),
    fields: Object.fromEntries([...velocity, ...closed]),
  };
}

/** Sets a state to the case's initial values, or, for the fields that it has, to a frame on any grid. */
export function loadState(equations: Equations, state: Float64Array, start?: Frame): void {
  const { grid, names, problem, hydrostatics } = equations;
  const { initial, scalars, axes } = problem;
  const formulas = [
    initial.pressure,
    ...axes.map((_, axis) => initial.velocity[axis]),
    ...scalars.map((scalar) => scalar.initial),
  ];
  const stored = start ? resample(start, axes.map(axisNodes)).fields : {};
  state.fill(0);
  for (const [unknown, name] of names.entries()) {
    const field = grid.field(state, unknown);
    const formula = formulas[unknown];
    if (Object.hasOwn(stored, name)) openField(grid, stored[name], field);
    else if (formula) addField(field, formula, grid, 0);
    else continue;
    if (unknown > 0) continue;
    grid.forEachNode((node, x, y, z) => {
      field[node] = hydrostatics.fromPhysical(field[node], x, y, z);
    });
  }
}
