import { describe, expect, it } from 'vitest';
import { bodyQuantities } from '../../src/analysis/bodies.ts';
import { loadCase } from '../../src/case/load.ts';
import { applyStencil, pointStencil } from '../../src/grid/interpolation.ts';
import { createSimulation } from '../../src/simulation/create.ts';
import { axis, gap, integral, largest, orderOf, ring, simulate } from '../support/flows.ts';

const CHANNEL = {
  grid: { x: axis(60, { range: [0, 3] }), y: axis(20) },
  fluid: { viscosity: 0.05 },
  boundaries: { left: { type: 'velocity', u: '6*y*(1 - y)' }, right: { type: 'outflow' } },
  bodies: { rock: { region: 'circle(1, 0.5, 0.2)' } },
};

const withRock = (region: string, ...more: string[]) =>
  simulate(CHANNEL, [`bodies.rock.region=${region}`, ...more]);

describe('a body', () => {
  it('gives second order in velocity and temperature, and the exact torque and heat flux', () => {
    const heated = [
      'scalars.T.diffusivity=0.1',
      'bodies.rotor.T=1',
      'bodies.stator.T=0',
      'exact.T=log(max(hypot(x, y), 0.1)/outer)/log(inner/outer)',
    ];
    const [coarse, fine] = [32, 64].map((n) =>
      simulate('taylor-couette', [`parameters.n=${n}`, ...heated]),
    );
    for (const field of ['u', 'T'])
      expect(orderOf(coarse.errors[field].l2, fine.errors[field].l2)).toBeGreaterThan(1.8);
    const torque = (-4 * Math.PI * 0.05) / (1 / 0.4 ** 2 - 1 / 0.9 ** 2);
    expect(Math.abs(fine.quantities['rotor.torqueZ'] / torque - 1)).toBeLessThan(0.01);
    expect(fine.quantities['rotor.T.flux']).toBeCloseTo((0.2 * Math.PI) / Math.log(0.9 / 0.4), 3);
  });

  it('feels the drag that a control volume gives', () => {
    const { frame, quantities } = simulate(CHANNEL, [
      'boundaries.bottom.type=slip',
      'boundaries.top.type=slip',
    ]);
    const { u, p } = frame.fields;
    const momentumAt = (column: number) =>
      Array.from({ length: 21 }, (_, row) => {
        const node = column + 61 * row;
        const stress = (0.05 * (u[node + 1] - u[node - 1])) / 0.1;
        return (row % 20 === 0 ? 0.025 : 0.05) * (u[node] ** 2 + p[node] - stress);
      }).reduce((sum, part) => sum + part);
    expect(Math.abs((momentumAt(8) - momentumAt(45)) / quantities['rock.forceX'] - 1)).toBeLessThan(
      0.02,
    );
  });

  it('has the same forces whether or not its faces lie on grid lines', () => {
    const [aligned, shifted] = [0, 1e-3].map(
      (shift) =>
        withRock(
          `box(${1 + shift}, ${0.5 + shift}, 0.4, 0.3)`,
          'grid.x.cells=120',
          'grid.y.cells=40',
        ).quantities['rock.forceX'],
    );
    expect(Math.abs(shifted / aligned - 1)).toBeLessThan(0.05);
  });

  it('has the drag coefficient of the whole when a mirror halves it', () => {
    const half = ['grid.y.range=[0.5, 1]', 'grid.y.cells=10', 'boundaries.bottom.type=slip'];
    const [whole, halved] = [[], half].map((set) => {
      const { loaded, quantities } = simulate(CHANNEL, set);
      return bodyQuantities(loaded.problem, quantities, [], () => {});
    });
    expect(whole).toMatchObject({ 'rock.referenceSpeed': 1, 'rock.referenceLength': 0.4 });
    expect(halved['rock.dragCoefficient'] / whole['rock.dragCoefficient']).toBeCloseTo(1, 2);
  });

  it('may be a step at the inlet of a closed channel, or rest on a wall', () => {
    const inflow = 'boundaries.left.u=24*(y - 0.5)*(1 - y)';
    const outlet = 'boundaries.right={type: velocity, u: 3*y*(1 - y)}';
    expect(withRock('box(0, 0, 2, 1)', inflow, outlet).quantities['left.flowRate']).toBeCloseTo(
      -0.5,
      2,
    );
    expect(withRock('circle(1, 0.2, 0.2)').quantities['right.flowRate']).toBeCloseTo(1, 6);
  });

  it.each([0.5, 0.52, 0.549])(
    'passes all of a uniform inflow over a step of height %s',
    (height) => {
      const { frame, quantities } = withRock(
        `box(0, 0, 2, ${2 * height})`,
        'boundaries.left.u=1',
        `boundaries.right={type: velocity, u: 6*${1 - height}*y*(1 - y)}`,
      );
      expect(quantities['left.flowRate']).toBeCloseTo(height - 1, 9);
      expect(frame.fields.u[52 + 61 * 10]).toBeCloseTo(1.5 * (1 - height), 2);
      // The corner is singular, but a node that almost touches it adds no force without bound.
      expect(quantities['rock.forceX']).toBeLessThan(2);
    },
  );

  it.each([[[]], [['time.end=0.05']]])('may be hollow in a closed channel, with %j', (more) => {
    const { frame } = withRock(
      'max(circle(1, 0.5, 0.26), -circle(1, 0.5, 0.16))',
      'boundaries.right={type: velocity, u: pi/2*sin(pi*y)}',
      'grid.y={range: [0, 1], cells: 24}',
      ...more,
    );
    expect(Math.abs(frame.fields.u[20 + 61 * 12])).toBeLessThan(1e-4);
  });

  it('has the right pressure on its surface where a node almost touches it', () => {
    const { frame } = simulate('channel-cylinder', ['parameters.n=24', 'numerics.tolerance=1e-5']);
    const [front, back] = [0.15, 0.25].map((x) =>
      applyStencil(pointStencil(frame, [x, 0.2]), frame.fields.p),
    );
    expect(Math.abs((front - back) / 0.1175202 - 1)).toBeLessThan(0.01);
  });

  it.each([
    ['circle(0.5, 0.5, 0.2084)', 0.003, 11],
    ['box(0.5, 0.48, 0.4, 0.2, 25)', 0.005, 9],
  ])('%s takes few iterations a step', (region, viscosity, most) => {
    const { work, steps } = simulate({
      grid: { x: ring(48), y: ring(48) },
      fluid: { viscosity },
      initial: { u: 1, v: 0.1 },
      bodies: { rock: { region } },
      time: { end: 0.2, step: 0.01 },
    });
    expect(work.linearIterations / steps).toBeLessThan(most);
  });

  it('gives a sphere in a periodic box the momentum that the fluid loses', () => {
    const { history, frames, quantities } = simulate({
      grid: { x: ring(14), y: ring(14), z: ring(14) },
      fluid: { viscosity: 0.02 },
      initial: { u: 1, v: 1, w: 1 },
      bodies: { ball: { region: 'sphere(0.5, 0.5, 0.5, 0.23)' } },
      time: { end: 0.2, step: 0.02 },
      output: { every: 0.1 },
    });
    const forces = history.slice(5).map((row) => row['ball.forceX']);
    const impulse =
      0.02 * (forces.reduce((sum, force) => sum + force) - (forces[0] + forces[5]) / 2);
    const lost = integral(frames[1], 'u') - integral(frames[2], 'u');
    expect(Math.abs(impulse / lost - 1)).toBeLessThan(0.02);
    expect(quantities['ball.forceZ'] / quantities['ball.forceX']).toBeCloseTo(1, 2);
  });

  it.each(['upwind3', 'upwind5'])(
    'lets nothing through a wall one node thick, with %s',
    (scheme) => {
      const { frame, notes } = withRock(
        'max(circle(1, 0.5, 0.26), -circle(1, 0.5, 0.2))',
        `numerics.convection=${scheme}`,
        'grid.y={range: [-0.2, 1.2], cells: 28}',
        'boundaries.left.u=1',
      );
      expect(notes.join()).toMatch(/2 separate parts by rock/);
      const [xs, ys] = frame.coordinates;
      const isInside = (node: number) =>
        Math.hypot(xs[node % 61] - 1, ys[Math.floor(node / 61)] - 0.5) < 0.2;
      expect(largest(frame.fields.u.filter((_, node) => isInside(node)))).toBeLessThan(1e-8);
    },
  );

  it.each(['circle(1, 0.51, 0.23)', 'box(1, 0.48, 0.5, 0.2, 25)', 'naca(12, 0.5, 0.6, 1, 12)'])(
    '%s stays bounded, in few iterations, with no boundary layer resolved',
    (region) => {
      const { history, work, steps, frame } = simulate({
        grid: { x: axis(48, { range: [0, 2] }), y: axis(24) },
        fluid: { viscosity: 1e-6 },
        scalars: { T: { diffusivity: 1e-6 }, dye: { diffusivity: 1e-6, initial: 'sin(9*x)' } },
        boundaries: { left: { type: 'velocity', u: 1, T: 0, dye: 0 }, right: { type: 'outflow' } },
        bodies: { rock: { region, T: 1 } },
        time: { end: 0.4 },
      });
      expect(largest(history.map((row) => row.maxSpeed))).toBeLessThan(4);
      expect(largest(frame.fields.T)).toBeLessThan(1.5);
      expect(largest(frame.fields.dye.filter((_, node) => !frame.fields.solid[node]))).toBeLessThan(
        1.5,
      );
      expect(work.rejectedSteps).toBeLessThan(3);
      expect(work.linearIterations / steps).toBeLessThan(18);
    },
  );

  it('restarts bit for bit', () => {
    const problemTo = (end: number) =>
      loadCase({ ...CHANNEL, time: { end, step: 0.03125 } }).problem;
    const march = (end: number, resume?) => {
      const simulation = createSimulation(problemTo(end), { resume });
      while (simulation.status === 'running') simulation.advance();
      return simulation;
    };
    const [whole, resumed] = [march(0.25), march(0.25, march(0.125).snapshot())];
    expect(gap(whole.frame().fields.u, resumed.frame().fields.u)).toBe(0);
    expect(resumed.monitors()).toEqual(whole.monitors());
  });

  it('leaves a pool still, and feels its buoyancy', () => {
    const { history, quantities, frame } = simulate({
      grid: { x: axis(32), y: axis(32) },
      fluid: { density: 1.2, viscosity: 1.8e-5 },
      phase: { density: 1000, viscosity: 1e-3, region: 'y - 0.7' },
      gravity: [0, -9.81],
      bodies: { rock: { region: 'circle(0.5, 0.3, 0.15)' } },
      time: { end: 0.1 },
    });
    expect(largest(history.map((row) => row.maxSpeed))).toBeLessThan(1e-5);
    // No interface is drawn around it.
    expect(frame.fields.phase[16 + 33 * 10]).toBeCloseTo(1, 4);
    expect(quantities.volume).toBeCloseTo(history[0].volume, 12);
    expect(Math.abs(quantities['rock.forceY'] / (9810 * Math.PI * 0.15 ** 2) - 1)).toBeLessThan(
      0.02,
    );
  });

  it('keeps the volume of a wave that breaks over it, and feels about its weight', () => {
    const { history, quantities } = simulate({
      grid: { x: axis(32), y: axis(32) },
      fluid: { density: 1.2, viscosity: 1.8e-5 },
      phase: { density: 1000, viscosity: 1e-3, region: 'max(x - 0.3, y - 0.6)' },
      gravity: [0, -9.81],
      bodies: { rock: { region: 'box(0.6, 0, 0.2, 0.4)' } },
      time: { end: 0.3 },
    });
    expect(quantities.volume).toBeCloseTo(history[0].volume, 12);
    expect(quantities['rock.forceX']).toBeGreaterThan(0);
    expect(Math.abs(quantities['rock.forceY'])).toBeLessThan(9810 * quantities.volume);
  });

  it.each([
    ['circle(9, 0.5, 0.2)', 'title=a', /rock lies outside the domain/],
    ['box(1.02, 0.5, 0.01, 0.5)', 'title=a', /rock is thinner than a cell/],
    ['circle(1, 0.5, 0.6)', 'title=a', /blocked by rock/],
    ['circle(1, 0.5, 9)', 'title=a', /rock leaves no room/],
    ['naca(2400, 1, 0.5, 1)', 'title=a', /not a four-digit NACA/],
    ['circle(1, 0.5, 0.2)', 'bodies.rock.u=1', /velocity of rock points across/],
    ['circle(1, 0.5, 0.2)', 'numerics.convection=central8', /central8/],
  ])('%s with %s is refused', (region, setting, message) => {
    expect(() => withRock(region, setting)).toThrow(message);
  });

  it('is warned of when its boundary layer is far thinner than a cell', () => {
    const notes: string[] = [];
    const { problem } = loadCase(CHANNEL, { overrides: ['fluid.viscosity=1e-3'] });
    createSimulation(problem, { onNote: (note) => notes.push(note) });
    expect(notes.join()).toMatch(/around rock have a Reynolds number of 75/);
  });

  it('is warned of where it is thinner than a cell', () => {
    expect(withRock('box(1.02, 0.5, 0.02, 0.5, 20)').notes.join()).toMatch(
      /rock is in places no thicker/,
    );
    expect(withRock('naca(2415, 1, 0.5, 1.5, 10)').notes).toEqual([]);
  });
});

describe('the statistics of a body', () => {
  it('cover the settled cycles alone', () => {
    const { problem } = loadCase({ ...CHANNEL, time: { end: 40 } });
    const history = Array.from({ length: 2001 }, (_, step) => {
      const time = step / 50;
      const lift = 0.1 * Math.tanh(time / 8) ** 4 * Math.sin(Math.PI * time);
      return { time, 'rock.forceX': 0.3 + Math.exp(-time), 'rock.forceY': lift };
    });
    const found = bodyQuantities(problem, history[2000], history, () => expect.unreachable());
    expect(found['rock.strouhal']).toBeCloseTo(0.2, 4);
    expect(found['rock.dragCoefficient.mean']).toBeCloseTo(1.5, 6);
    expect(found['rock.liftCoefficient.amplitude']).toBeCloseTo(0.5, 2);
  });
});
