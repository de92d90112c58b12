import { describe, expect, it } from 'vitest';
import { loadCase } from '../../src/case/load.ts';
import { maxNorm } from '../../src/linalg/vector.ts';
import { STRUCTURED_METHODS } from '../../src/physics/problem.ts';
import { createSimulation } from '../../src/simulation/create.ts';

const axis = (cells, more = {}) => ({ range: [0, 1], cells, ...more });

const CAVITY = {
  grid: { x: axis(9, { cluster: { at: 'both', ratio: 2 } }), y: axis(8) },
  fluid: { viscosity: 0.01 },
  boundaries: { top: { type: 'wall', u: 1 } },
};

/** In SI units, with an inlet, an outlet, a scalar and a periodic third axis. */
const DUCT = {
  grid: {
    x: axis(8, { range: [0, 0.02] }),
    y: axis(8, { range: [0, 0.01] }),
    z: axis(4, { range: [0, 0.01], periodic: true }),
  },
  fluid: { viscosity: 1e-3, density: 1000 },
  scalars: { heat: { diffusivity: 1e-6 } },
  boundaries: {
    left: { type: 'velocity', u: '0.8*y*(1 - 100*y)*(1 + 0.2*sin(200*pi*z))', heat: 300 },
    right: { type: 'outflow' },
    top: { type: 'slip', heat: 350 },
  },
};

function solve(source, numerics = {}) {
  const simulation = createSimulation(
    loadCase({ ...source, numerics: { ...source.numerics, ...numerics } }).problem,
  );
  while (simulation.status === 'running') simulation.advance();
  return simulation;
}

function expectSameFlow(simulation, standard, tolerance) {
  expect(simulation.status).toBe(standard.status);
  expect(simulation.work.linearIterations).not.toBe(standard.work.linearIterations);
  const { fields } = simulation.frame();
  const { u } = standard.frame().fields;
  expect(maxNorm(fields.u.map((value, node) => value - u[node])) / maxNorm(u)).toBeLessThan(
    tolerance,
  );
}

const CHOICES = ['newton-krylov', 'marching'].flatMap((solver) =>
  STRUCTURED_METHODS.map((preconditioner) => ({ solver, preconditioner })),
);

describe.each([
  ['steady', CAVITY, 1e-7],
  ['unsteady', { ...CAVITY, time: { end: 0.2, step: 0.1 }, numerics: { tolerance: 1e-5 } }, 1e-4],
])('the %s cavity', (_, source, tolerance) => {
  const standard = solve(source);
  it.each(CHOICES)("reaches the default's answer by $solver with $preconditioner", (numerics) => {
    expectSameFlow(solve(source, numerics), standard, tolerance);
  });
});

describe('the structured methods', () => {
  it.each([{ solver: 'marching', preconditioner: 'diagonal-adi' }, { preconditioner: 'bssor' }])(
    'solve a 3D duct with %j',
    (numerics) => {
      const source = { ...DUCT, numerics: { tolerance: 1e-7 } };
      expectSameFlow(solve(source, numerics), solve(source), 1e-4);
    },
  );

  it('follow `courant` and `relaxation`', () => {
    const steps = (numerics) =>
      solve(CAVITY, { solver: 'marching', tolerance: 1e-5, ...numerics }).work.linearIterations;
    expect(steps({ courant: 0.3 })).toBeGreaterThan(1.5 * steps({}));
    expect(steps({ relaxation: 0.2 })).toBeGreaterThan(1.2 * steps({}));
  });

  it('shorten the steps of a march that blows up, and say when they run out of iterations', () => {
    const bold = solve(CAVITY, {
      solver: 'marching',
      preconditioner: 'bssor',
      relaxation: 1.9,
      courant: 100,
    });
    expect(bold.status).toBe('converged');
    expect(bold.work.rejectedSteps).toBeGreaterThan(0);
    expect(solve(CAVITY, { solver: 'marching', maxIterations: 2 }).status).toBe('not-converged');
  });

  it.each([
    [{ solver: 'marching', preconditioner: 'multigrid' }, {}, /numerics.solver: Marching/],
    [{ courant: 5 }, {}, /numerics.courant: multigrid/],
    [{ preconditioner: 'adi', relaxation: 1.1 }, {}, /numerics.relaxation: adi has no/],
    [{ preconditioner: 'bssor', relaxation: 2 }, {}, /less than 2/],
    [
      { preconditioner: 'adi' },
      {
        time: { end: 1 },
        phase: { density: 2, viscosity: 1, surfaceTension: 0, region: 'y - 0.5' },
      },
      /adi is for one fluid/,
    ],
  ])('refuse %j', (numerics, more, message) => {
    expect(() => loadCase({ ...CAVITY, ...more, numerics })).toThrow(message);
  });
});
