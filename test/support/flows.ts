import { exactErrors } from '../../src/analysis/errors.ts';
import { wholePortion } from '../../src/analysis/portion.ts';
import { loadCase } from '../../src/case/load.ts';
import { nodeVolumes } from '../../src/grid/quadrature.ts';
import { openCase } from '../../src/io/case-file.ts';
import { createFlowArena } from '../../src/kernels/flow.ts';
import { Equations } from '../../src/physics/equations.ts';
import { estimateScales } from '../../src/physics/scales.ts';
import { createSimulation } from '../../src/simulation/create.ts';

export const SCHEMES = ['upwind3', 'upwind5', 'central8'];

export const axis = (cells, more = {}) => ({ range: [0, 1], cells, ...more });
export const ring = (cells, more = {}) => axis(cells, { periodic: true, ...more });

/** A case, as an object or a bundled name, solved to its end. It must get there. */
export function simulate(source, set = [], options = {}) {
  const { loaded } = openCase(source, set);
  const notes = [];
  const simulation = createSimulation(loaded.problem, {
    ...options,
    onNote: (note) => notes.push(note),
  });
  const history = [simulation.monitors()];
  const frames = simulation.frameDue ? [simulation.frame()] : [];
  while (simulation.status === 'running') {
    simulation.advance();
    history.push(simulation.monitors());
    if (simulation.frameDue) frames.push(simulation.frame());
  }
  if (simulation.failure) throw new Error(simulation.failure);
  const frame = frames.at(-1);
  const { steps, work } = simulation;
  const [errors, quantities] = [exactErrors(loaded, wholePortion(frame)), simulation.quantities()];
  return { frame, frames, history, notes, errors, quantities, steps, work, loaded };
}

export function equationsOf(source) {
  const { problem } = loadCase(source);
  return new Equations(problem, estimateScales(problem), createFlowArena(2 ** 25));
}

export const orderOf = (coarse, fine) => Math.log2(coarse / fine);

export const largest = (values) => values.reduce((most, x) => Math.max(most, Math.abs(x)), 0);

export const gap = (a, b) => largest(a.map((value, k) => value - b[k]));

export function integral(frame, name) {
  const volumes = nodeVolumes(frame);
  return frame.fields[name].reduce((sum, value, node) => sum + value * volumes[node], 0);
}

/** A plane frame's field, with the value at (i, j) taken from the node that `source` names. */
export function rearranged({ coordinates, fields }, name, [columns, rows], source) {
  return Float64Array.from({ length: columns * rows }, (_, node) => {
    const [i, j] = source(node % columns, Math.floor(node / columns));
    return fields[name][i + coordinates[0].length * j];
  });
}
