// Between the solver's state and frames in physical terms.
import type { Frame } from '../grid/frame.ts';
import type { InterpolationOptions } from '../grid/interpolation.ts';
import { closeField, fieldsOnGrid, type Layers, pieceCoordinates } from '../grid/pieces.ts';
import { sumOver } from '../parallel/team.ts';
import type { Equations } from '../physics/equations.ts';
import { addField } from '../physics/fields.ts';

/** The physical pressure. Where no side fixes it, its mean away from singular corners is zero. */
export function physicalPressure(
  equations: Equations,
  state: Float64Array,
  time: number,
  extended: boolean = true,
): Float64Array {
  const { grid, hydrostatics, volumes, given, speed } = equations;
  const pressure = new Float64Array(grid.size);
  grid.forEachNode((node, x, y, z) => {
    pressure[node] = hydrostatics.toPhysical(state[node], x, y, z);
  });
  // Between two fluids the pressure has kinks and jumps, which an extrapolation would overshoot.
  if (extended && !equations.medium) equations.extension?.mendPressure(pressure);
  if (extended) equations.extension?.extend(pressure);
  if (equations.openSides.length > 0) return pressure;

  let [integral, omitted] = [0, 0];
  for (let node = 0; node < grid.size; node++) integral += volumes[node] * pressure[node];
  for (const node of given.singularNodes(time, speed)) {
    integral -= volumes[node] * pressure[node];
    omitted += volumes[node];
  }
  const mean = sumOver(grid.team, integral) / (equations.fluidVolume - sumOver(grid.team, omitted));
  for (let node = 0; node < grid.size; node++) pressure[node] -= mean;
  return pressure;
}

/** A velocity or a scalar. Inside a body that gives the scalar no value, it continues the fluid's. */
function shown(
  { grid, names, immersed, extension }: Equations,
  state: Float64Array,
  unknown: number,
): Float64Array {
  const field = grid.field(state, unknown);
  if (!immersed || !extension || unknown <= grid.dimensions) return field;
  const extended = field.slice();
  extension.extend(extended);
  for (const node of immersed.solidNodes) {
    const { scalars } = immersed.bodies[immersed.surfaces.owners[node] - 1];
    if (Object.hasOwn(scalars, names[unknown])) extended[node] = field[node];
  }
  return extended;
}

/** Inside a body the fraction continues the fluid's, or the interface would seem to run along it. */
function shownFraction({ immersed, extension }: Equations, fraction: Float64Array): Float64Array {
  if (!immersed || !extension) return fraction;
  const extended = fraction.slice();
  extension.extend(extended);
  for (const node of immersed.solidNodes) extended[node] = Math.min(1, Math.max(0, extended[node]));
  return extended;
}

/** This worker's piece of the frame, which for a worker alone is all of it. */
export function toFrame(
  equations: Equations,
  state: Float64Array,
  time: number,
  fraction?: Float64Array,
): Frame {
  const { grid, names, immersed } = equations;
  const closed = names.map((name, unknown): [string, Float64Array] => [
    name,
    closeField(
      grid,
      unknown === 0 ? physicalPressure(equations, state, time) : shown(equations, state, unknown),
    ),
  ]);
  const velocity = closed.splice(1, grid.dimensions);
  if (fraction)
    closed.splice(1, 0, ['phase', closeField(grid, shownFraction(equations, fraction))]);
  if (immersed)
    closed.push([
      'solid',
      closeField(grid, Float64Array.from(immersed.surfaces.owners, Math.sign)),
    ]);
  return {
    time,
    coordinates: pieceCoordinates(grid),
    periodic: grid.axes.map(({ periodic }) => periodic),
    fields: Object.fromEntries([...velocity, ...closed]),
  };
}

/** Sets a state to the case's initial values, or, for the fields that it has, to a frame on any grid. */
export function loadState(
  equations: Equations,
  state: Float64Array,
  start?: Frame | Layers,
  interpolation?: InterpolationOptions,
): void {
  const { grid, names, problem, hydrostatics } = equations;
  const { initial, scalars, axes } = problem;
  const formulas = [
    initial.pressure,
    ...axes.map((_, axis) => initial.velocity[axis]),
    ...scalars.map((scalar) => scalar.initial),
  ];
  const stored = start ? fieldsOnGrid(grid, start, interpolation) : {};
  state.fill(0);
  // A steady solve's first guess lies among the values that the sides give.
  for (const [unknown, offset] of equations.offsets.entries()) {
    if (!problem.time && !formulas[unknown]) grid.field(state, unknown).fill(offset);
  }
  for (const [unknown, name] of names.entries()) {
    const field = grid.field(state, unknown);
    const formula = formulas[unknown];
    if (Object.hasOwn(stored, name)) field.set(stored[name]);
    else if (formula) addField(field, formula, grid, 0);
    else continue;
    if (unknown > 0) continue;
    grid.forEachNode((node, x, y, z) => {
      field[node] = hydrostatics.fromPhysical(field[node], x, y, z);
    });
  }
}

/** A frame's fraction on this grid, if it has one. Linear interpolation keeps it within bounds. */
export function loadFraction(
  { grid }: Equations,
  start?: Frame | Layers,
): Float64Array | undefined {
  return start && fieldsOnGrid(grid, start, { points: 2 }).phase;
}
