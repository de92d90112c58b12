import { expect } from 'vitest';
import { loadCase } from '../../src/case/load.ts';
import { sampleField } from '../../src/grid/interpolation.ts';
import { createSimulation } from '../../src/simulation/create.ts';

export const MODELS = ['conservative', 'allen-cahn'] as const;

export const axis = (length: number, cells: number, more = {}) => ({
  range: [0, length],
  cells,
  ...more,
});

export const square = (cells: number, length = 1, more = {}) => ({
  x: axis(length, cells, more),
  y: axis(length, cells, more),
});

export function begin(source, options = {}) {
  const notes: string[] = [];
  const onNote = (note: string) => notes.push(note);
  const { problem } = loadCase({ fluid: { viscosity: 0.01 }, time: { end: 1 }, ...source });
  return { simulation: createSimulation(problem, { onNote, ...options }), notes };
}

export const largest = (values: ArrayLike<number>) =>
  Array.from(values).reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** Runs a case to its end, and requires a bounded fraction there. */
export function flow(source, options = {}) {
  const { simulation, notes } = begin(source, options);
  const rows = [simulation.monitors()];
  while (simulation.status === 'running') {
    simulation.advance();
    rows.push(simulation.monitors());
  }
  expect(simulation.failure).toBeUndefined();
  const frame = simulation.frame();
  expect(largest(frame.fields.phase.map((value) => value - 0.5))).toBeLessThan(0.5 + 1e-6);
  const column = (name: string) => rows.map((row) => row[name]);
  return {
    frame,
    notes,
    rows,
    column,
    last: rows[rows.length - 1],
    drift: largest(column('volume').map((volume) => volume / rows[0].volume - 1)),
    at: (name: string, point: number[]) => sampleField(frame, name, point),
  };
}
