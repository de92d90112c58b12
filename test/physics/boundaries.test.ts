import { describe, expect, it } from 'vitest';
import { SIDE_NAMES } from '../../src/physics/problem.ts';
import { axis, gap, ring, simulate } from '../support/flows.ts';

const [AXES, VELOCITIES] = [[...'xyz'], [...'uvw']];

/** Each side as the inlet, in 2D and 3D: the axis of the flow, its inlet's end, the axis across. */
const ORIENTATIONS = [2, 3].flatMap((dimensions) =>
  AXES.slice(0, dimensions).flatMap((_, along) =>
    [0, 1].map((end) => [SIDE_NAMES[along][end], dimensions, along, end, (along + 1) % dimensions]),
  ),
);

describe.each(ORIENTATIONS)(
  'half a channel entered from the %s, in %dD,',
  (inlet, dimensions, along, end, across) => {
    const outlet = SIDE_NAMES[along][1 - end];
    const [wall, mirror] = [SIDE_NAMES[across][end], SIDE_NAMES[across][1 - end]];
    const [s, d] = [along, across].map((k) => (end ? `(1 - ${AXES[k]})` : AXES[k]));
    const profile = { [VELOCITIES[along]]: `${1 - 2 * end}*${d}*(2 - ${d})` };
    const channel = (entry, exit, level) => ({
      grid: Object.fromEntries(
        AXES.slice(0, dimensions).map((name, k) => [
          name,
          k === along ? axis(9) : k === across ? axis(8) : ring(4),
        ]),
      ),
      fluid: { density: 3, viscosity: 0.1 },
      boundaries: { [inlet]: entry, [outlet]: exit, [mirror]: { type: 'slip' } },
      exact: { ...profile, [VELOCITIES[across]]: 0, p: `${level} + 0.2*(1 - ${s})` },
    });

    it.each([
      ['velocity and outflow', channel({ type: 'velocity', ...profile }, { type: 'outflow' }, 0)],
      ['two pressures', channel({ type: 'pressure', p: 5.2 }, { type: 'pressure', p: 5 }, 5)],
    ])('is exact with %s', (_, source) => {
      const { errors, quantities } = simulate(source);
      for (const { max } of Object.values(errors)) expect(max).toBeLessThan(1e-8);
      expect(quantities[`${outlet}.flowRate`]).toBeCloseTo(2 / 3, 7);
      expect(quantities[`${wall}.shear${AXES[along].toUpperCase()}`]).toBeCloseTo(
        0.2 * (1 - 2 * end),
        7,
      );
    });

    it('is sheared by a sliding wall, and conducts heat from it', () => {
      const { grid, fluid } = channel({}, {}, 0);
      const { errors, quantities } = simulate({
        grid: { ...grid, [AXES[along]]: ring(5) },
        fluid,
        scalars: { T: { diffusivity: 0.5, source: 1 } },
        boundaries: { [wall]: { [VELOCITIES[along]]: 2, T: 7 } },
        exact: { [VELOCITIES[along]]: `2*(1 - ${d})`, T: `7 + ${d}*(2 - ${d})` },
      });
      for (const { max } of Object.values(errors)) expect(max).toBeLessThan(1e-8);
      expect(quantities[`${wall}.T.flux`]).toBeCloseTo(-1, 7);
    });
  },
);

describe('gravity', () => {
  const water = {
    grid: { x: axis(11, { cluster: 'end' }), y: axis(12, { range: [0, 2], cluster: 'both' }) },
    fluid: { density: 998, viscosity: 1e-3 },
    gravity: [0, -9.81],
  };

  it.each([{}, { time: { end: 1 } }])(
    'leaves a tank under the atmosphere at rest, with %j',
    (more) => {
      const { errors, quantities } = simulate({
        ...water,
        ...more,
        boundaries: { top: { type: 'pressure', p: 101325 } },
        exact: { p: '101325 + 998*9.81*(2 - y)' },
      });
      expect(quantities.maxSpeed).toBeLessThan(1e-10);
      expect(errors.p.max).toBeLessThan(1e-7);
    },
  );

  it('changes only the pressure of a closed flow, even when it is tilted', () => {
    const driven = {
      ...water,
      fluid: { density: 998, viscosity: 50 },
      boundaries: { top: { u: 1 } },
    };
    const [free, heavy] = [
      [0, 0],
      [3, -9],
    ].map((gravity) => simulate({ ...driven, gravity }).frame.fields);
    const weight = heavy.p.map((p, node) => p - free.p[node]);
    expect(gap(free.u, heavy.u)).toBeLessThan(1e-9);
    expect(weight.at(-1) - weight[0]).toBeCloseTo(998 * (3 - 2 * 9), 5);
  });

  it('drives a film down a periodic slope', () => {
    const { errors } = simulate({
      grid: { x: ring(6), y: axis(10) },
      fluid: { density: 2, viscosity: 0.5 },
      gravity: [1, -3],
      boundaries: { top: { type: 'slip' } },
      exact: { u: '2*y*(2 - y)', p: '-6*y' },
    });
    expect(Math.max(errors.u.max, errors.p.max)).toBeLessThan(1e-8);
  });

  it('drains a pipe whose ends have the same pressure', () => {
    const { errors } = simulate({
      grid: { x: axis(9), y: axis(12, { range: [0, 3] }) },
      fluid: { density: 2, viscosity: 0.5 },
      gravity: [0, -1],
      boundaries: { top: { type: 'pressure', p: 10 }, bottom: { type: 'pressure', p: 10 } },
      exact: { v: '-2*x*(1 - x)', p: 10 },
    });
    expect(Math.max(errors.v.max, errors.p.max)).toBeLessThan(1e-8);
  });
});

describe('a scalar', () => {
  it('stays bounded where a uniform inflow meets an insulated wall', () => {
    const { frame } = simulate({
      grid: { x: axis(24, { range: [0, 2] }), y: axis(12) },
      fluid: { viscosity: 0.002 },
      scalars: { T: { diffusivity: 0.002, initial: 1 } },
      boundaries: { left: { type: 'velocity', u: 1, T: 0 }, right: { type: 'outflow' } },
      time: { end: 1 },
    });
    expect(Math.max(...frame.fields.T.map((value) => Math.abs(value - 0.5)))).toBeLessThan(1);
  });
});
