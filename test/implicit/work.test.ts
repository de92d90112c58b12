import { describe, expect, it } from 'vitest';
import { NewtonKrylov } from '../../src/implicit/newton.ts';
import { ResidualNorm } from '../../src/implicit/residual-norm.ts';
import { openCase } from '../../src/io/case-file.ts';
import { createSimulation } from '../../src/simulation/create.ts';
import { estimateBytes } from '../../src/simulation/memory.ts';
import { axis, equationsOf, simulate } from '../support/flows.ts';

describe('the work of a solve', () => {
  // Each limit is a quarter above the count at the time it was set.
  it.each([
    ['cavity', [], 310],
    ['cavity', ['parameters.Re=1'], 170],
    ['cavity', ['parameters.Re=5000'], 850],
    ['cavity-3d', ['parameters.n=20'], 500],
    ['kovasznay', [], 130],
    ['heated-cavity', ['parameters.n=32'], 270],
    ['poiseuille-pressure', ['parameters.Re=2000'], 450],
    ['taylor-green', [], 175],
    ['shear-layer', ['parameters.n=48'], 860],
    ['abc-flow', ['parameters.n=12'], 330],
    ['cavity', ['parameters.n=24', 'time.end=2'], 1675],
    ['taylor-green-3d', ['parameters.n=16', 'time.end=4'], 230],
    ['rising-bubble', ['parameters.n=32'], 780],
    [
      'rising-bubble',
      ['parameters.n=32', 'phase.density=1400', 'phase.viscosity=1000', 'time.end=0.5'],
      570,
    ],
    ['dam-break', ['parameters.n=10', 'time.end=0.1'], 445],
    ['cavity', ['parameters.n=32', 'time={end: 1e-4, step: 1e-4}'], 185],
  ])('on %s with %j is at most %d residuals', (name, set, most) => {
    expect(simulate(name, set).work.residuals).toBeLessThanOrEqual(most);
  });

  it('does not grow with the grid in a steady flow', () => {
    const [coarse, fine] = [48, 128].map((n) => simulate('cavity', [`parameters.n=${n}`]).work);
    expect(fine.linearIterations).toBeLessThan(1.25 * coarse.linearIterations);
  });

  it.each([
    ['shear-layer', ['parameters.steepness=15']],
    ['cavity', ['parameters.Re=100', 'boundaries.top.u=sin(pi*x)^2']],
  ])('does not grow with the grid in a time step of %s', (name, set) => {
    const [coarse, fine] = [32, 128].map((n) => {
      const { work, steps } = simulate(name, [
        ...set,
        `parameters.n=${n}`,
        `time={end: ${8 / n}, step: ${0.5 / n}}`,
      ]);
      return work.linearIterations / steps;
    });
    expect(fine).toBeLessThan(1.25 * coarse);
  });
});

describe('memory', () => {
  it.each([
    ['taylor-green', ['parameters.n=12', 'parameters.U=1', 'time={end: 100, step: 0.1}']],
    ['rising-bubble', ['parameters.n=20', 'time={end: 100, step: 0.01}']],
  ])('of %s does not grow with the number of steps', (name, set) => {
    const simulation = createSimulation(openCase(name, set).loaded.problem);
    const bytesAfter = (steps) => {
      while (simulation.steps < steps) simulation.advance();
      return simulation.work.bytes;
    };
    expect(bytesAfter(5)).toBe(bytesAfter(300));
  });

  it.each([
    ['cavity', ['parameters.n=128'], 2000],
    ['abc-flow', ['parameters.n=32', 'time={end: 0.1, step: 0.05}'], 1500],
    ['rising-bubble', ['parameters.n=128', 'time={end: 0.002, step: 0.001}'], 2000],
  ])('of %s is within its estimate, and its budget a node', (name, set, budget) => {
    const { work, loaded, frame } = simulate(name, set);
    expect(work.bytes / frame.fields.u.length).toBeLessThan(budget);
    expect(estimateBytes(loaded.problem)).toBeGreaterThan(0.9 * work.bytes);
  });
});

it('a preconditioner that breaks down spoils neither the state nor later residuals', () => {
  const equations = equationsOf({
    grid: { x: axis(9), y: axis(10) },
    fluid: { viscosity: 0.1 },
    boundaries: { top: { u: 1 } },
  });
  const state = equations.vector();
  const broken = { update: () => {}, apply: (_, change) => change.fill(Number.NaN) };
  const newton = new NewtonKrylov(equations, new ResidualNorm(equations), broken, state, 4);
  equations.setTime(0, state);
  const before = newton.measure();
  expect(newton.step(0.1, 10).reduction).toBe(1);
  expect(newton.measure()).toBe(before);
});

it('a tolerance so loose that predictions would blow up is tightened, with a note', () => {
  const [usual, loose] = [0.01, 0.3].map((tolerance) =>
    simulate('rising-bubble', [
      'parameters.n=48',
      'time.end=0.75',
      `numerics.tolerance=${tolerance}`,
    ]),
  );
  expect(loose.notes.join()).toMatch(/tolerance is taken as 0\.03/);
  expect(loose.steps).toBe(usual.steps);
  expect(loose.quantities.velocityY).toBeCloseTo(usual.quantities.velocityY, 4);
});
