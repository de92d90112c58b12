import { describe, expect, it } from 'vitest';
import { pressureFromVelocity } from '../../src/analysis/pressure.ts';
import { projectVelocity } from '../../src/analysis/projection.ts';
import { streamFunction } from '../../src/analysis/stream-function.ts';
import { axisNodes } from '../../src/grid/axis.ts';
import { seededRandom } from '../../src/linalg/random.ts';
import { norm } from '../../src/linalg/vector.ts';

const { sin, cos, exp, PI } = Math;

function grid(cells, periodic = [false, false], length = 1) {
  const coordinates = periodic.map((wraps, axis) =>
    axisNodes({
      range: [0, length],
      cells: cells + 3 * axis,
      periodic: wraps,
      cluster: { at: 'both', ratio: 3 },
    }),
  );
  return { coordinates, periodic };
}

function sample({ coordinates: [xs, ys, zs = [0]] }, formula) {
  return Float64Array.from(
    [...zs].flatMap((z) => [...ys].flatMap((y) => [...xs].map((x) => formula(x, y, z)))),
  );
}

function frameOf(on, formulas) {
  const fields = Object.fromEntries(
    Object.entries(formulas).map(([name, formula]) => [name, sample(on, formula)]),
  );
  return { time: 0, ...on, fields };
}

/** Half the range of the difference where there are values: the error but for a constant. */
function spread(values, on, formula) {
  const errors = sample(on, formula)
    .map((exact, node) => values[node] - exact)
    .filter(Number.isFinite);
  expect(errors.length).toBeGreaterThan(values.length / 2);
  return (Math.max(...errors) - Math.min(...errors)) / 2;
}

const hole = (x, y) => (Math.hypot(x - 0.4, y - 0.5) < 0.15 ? Number.NaN : 0);

describe('streamFunction', () => {
  const psi = (x, y) => exp(x) * sin(3 * y) + y;
  const flow = { u: (x, y) => 3 * exp(x) * cos(3 * y) + 1, v: (x, y) => -exp(x) * sin(3 * y) };

  it('is of sixth order on a stretched grid with inflow', () => {
    const [coarse, fine] = [16, 35].map((cells) =>
      spread(streamFunction(frameOf(grid(cells), flow)), grid(cells), psi),
    );
    expect(fine).toBeLessThan(1e-8);
    expect(coarse / fine).toBeGreaterThan(45);
  });

  it.each([[[true, false]], [[false, true]], [[true, true]]])(
    'carries a mean flow across periods %j',
    (periodic) => {
      const on = grid(30, periodic, 2 * PI);
      const frame = frameOf(on, {
        u: (x, y) => 2 - sin(x + 1) * sin(y + 2),
        v: (x, y) => 0.5 - cos(x + 1) * cos(y + 2),
      });
      expect(
        spread(streamFunction(frame), on, (x, y) => sin(x + 1) * cos(y + 2) + 2 * y - x / 2),
      ).toBeLessThan(1e-5);
    },
  );

  it('ignores the gradient part of a periodic flow', () => {
    const on = grid(24, [true, true], 2 * PI);
    expect(spread(streamFunction(frameOf(on, { u: cos, v: () => 0 })), on, () => 0)).toBeLessThan(
      0.01,
    );
  });

  it('goes around a gap in the data', () => {
    const frame = frameOf(grid(30), { ...flow, u: (x, y) => flow.u(x, y) + hole(x, y) });
    const result = streamFunction(frame);
    expect([...result].map(Number.isNaN)).toEqual([...frame.fields.u].map(Number.isNaN));
    expect(spread(result, frame, psi)).toBeLessThan(1e-6);
  });

  it('keeps walls as streamlines under a lid', () => {
    const frame = frameOf(grid(12), {
      u: (x, y) => (y === 1 && x > 0 && x < 1 ? 1 : 0),
      v: () => 0,
    });
    const result = streamFunction(frame);
    expect(norm(result.subarray(-13))).toBe(0);
    expect(norm(result)).toBeGreaterThan(0);
  });

  it('refuses 3D, and a frame without velocity', () => {
    expect(() => streamFunction(frameOf(grid(8, [false, false, false]), flow))).toThrow(
      /Only a 2D/,
    );
    expect(() => streamFunction(frameOf(grid(8), { u: flow.u }))).toThrow(/component v/);
  });
});

const vortex = { u: (x, y) => sin(PI * x) * cos(PI * y), v: (x, y) => -cos(PI * x) * sin(PI * y) };

describe('pressureFromVelocity', () => {
  const pressure = (x, y) => 250 * (cos(2 * PI * x) + cos(2 * PI * y));

  it('recovers a decaying Taylor-Green vortex under gravity', () => {
    const frame = frameOf(grid(32), vortex);
    const rateOfChange = [frame.fields.u, frame.fields.v].map((u) =>
      u.map((value) => -2e-3 * PI ** 2 * value),
    );
    const result = pressureFromVelocity(frame, {
      density: 1000,
      viscosity: 1,
      gravity: [0, -10],
      rateOfChange,
    });
    expect(spread(result, frame, (x, y) => pressure(x, y) - 1e4 * y)).toBeLessThan(0.01);
  });

  it('leaves out a solid, and gives each region zero mean', () => {
    const frame = frameOf(grid(32), {
      ...vortex,
      solid: (x) => (Math.abs(x - 0.8) < 0.03 ? 1 : 0),
    });
    const result = pressureFromVelocity(frame, { density: 1000 });
    const left = result.map((value, node) =>
      frame.coordinates[0][node % 33] < 0.8 ? value : Number.NaN,
    );
    expect(spread(left, frame, pressure)).toBeLessThan(0.05);
    expect(result.some(Number.isNaN)).toBe(true);
  });

  it('finds the gradient that drives a periodic channel, in 3D', () => {
    const frame = frameOf(grid(8, [true, false, true]), {
      u: (_, y) => y * (1 - y),
      v: () => 0,
      w: () => 0,
    });
    expect(
      spread(pressureFromVelocity(frame, { viscosity: 3 }), frame, (x) => -6 * x),
    ).toBeLessThan(1e-8);
  });
});

describe('projectVelocity', () => {
  const polluted = {
    u: (x, y) => vortex.u(x, y) + 1 - 2 * sin(2 * PI * x) * cos(PI * y),
    v: (x, y) => vortex.v(x, y) - cos(2 * PI * x) * sin(PI * y),
  };

  it('removes a planted gradient at second order, and keeps the flow through the sides', () => {
    const [coarse, fine] = [16, 35].map((cells) => projectVelocity(frameOf(grid(cells), polluted)));
    const error = ({ frame }) => spread(frame.fields.u, frame, vortex.u);
    expect(error(fine)).toBeLessThan(0.005);
    expect(error(coarse) / error(fine)).toBeGreaterThan(3.5);
    expect(
      spread(fine.potential, fine.frame, (x, y) => (cos(2 * PI * x) * cos(PI * y)) / PI),
    ).toBeLessThan(0.005);
    expect(fine.frame.fields.u[36]).toBeCloseTo(1, 14);
  });

  it('leaves a heavy fluid and a solid nearly still, and sends the flow around them', () => {
    const on = grid(32, [true, true]);
    const inside = (x, y) => Number(Number.isNaN(hole(x, y)));
    const stream = { u: (x, y) => 1 - inside(x, y), v: () => 0 };
    const heavy = projectVelocity(frameOf(on, stream), {
      density: sample(on, (x, y) => 1 + 999 * inside(x, y)),
    });
    const solid = projectVelocity(frameOf(on, { ...stream, solid: inside }));
    for (const { frame } of [heavy, solid]) {
      const within = sample(on, inside).map((flag, node) => flag * frame.fields.u[node]);
      expect(norm(within) / norm(sample(on, inside))).toBeLessThan(0.2);
      expect(Math.max(...frame.fields.u)).toBeGreaterThan(1.4);
      expect(Math.max(...frame.fields.u)).toBeLessThan(2.3);
    }
  });

  it('reports a net outflow', () => {
    const frame = frameOf(grid(12), { u: (x) => 3 * x, v: () => 0 });
    expect(projectVelocity(frame).netOutflow).toBeCloseTo(3, 10);
  });

  it('lowers noise in masked data, and leaves the gaps', () => {
    const random = seededRandom(3);
    const noisy = (formula) => (x, y) =>
      formula(x, y) +
      0.1 * random.normal() +
      hole(x, y) +
      (random.uniform() < 0.02 ? Number.NaN : 0);
    const frame = frameOf(grid(32), { u: noisy(vortex.u), v: noisy(vortex.v) });
    const error = ({ fields }) =>
      norm(sample(frame, vortex.u).map((exact, node) => fields.u[node] - exact || 0));
    const projected = projectVelocity(frame).frame;
    expect(error(projected)).toBeLessThan(0.9 * error(frame));
    expect([...projected.fields.u].map(Number.isNaN)).toEqual(
      [...frame.fields.u].map(Number.isNaN),
    );
  });
});
