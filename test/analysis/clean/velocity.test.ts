import { expect, test } from 'vitest';
import { boundPhase } from '../../../src/analysis/clean/bounded-phase.ts';
import { cleanVelocity } from '../../../src/analysis/clean/velocity.ts';
import { nodeVolumes } from '../../../src/grid/quadrature.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import { distance, dot } from '../../../src/linalg/vector.ts';

function frameOf(counts, formulas, { periodic = false, length = 1 } = {}) {
  const unit = counts.map((count) =>
    Float64Array.from({ length: count }, (_, i) => (2 * Math.PI * i) / (count - 1)),
  );
  const size = counts.reduce((product, count) => product * count);
  const pointAt = (node) =>
    unit.map(
      (nodes, axis) =>
        nodes[Math.floor(node / counts.slice(0, axis).reduce((a, b) => a * b, 1)) % nodes.length],
    );
  const fields = Object.entries(formulas).map(([name, f]) => [
    name,
    Float64Array.from({ length: size }, (_, node) => f(...pointAt(node))),
  ]);
  return {
    time: 0,
    coordinates: unit.map((nodes) => nodes.map((x) => x * length)),
    periodic: counts.map(() => periodic),
    fields: Object.fromEntries(fields),
  };
}

const VORTEX = { u: (x, y) => Math.sin(x) * Math.cos(y), v: (x, y) => -Math.cos(x) * Math.sin(y) };

function spoilt(frame, speed = 1) {
  const { normal } = seededRandom(1);
  const [u, v] = ['u', 'v'].map((name) =>
    frame.fields[name].map((value) => speed * (value + 0.03 * normal())),
  );
  for (const node of [100, 101, 333]) u[node] += 2 * speed;
  u.fill(NaN, 200, 205);
  return { ...frame, fields: { ...frame.fields, u, v } };
}

test('outliers and gaps are found, and units do not matter', () => {
  const exact = frameOf([27, 22], VORTEX);
  const cleaned = cleanVelocity(spoilt(exact));
  const { origin, u } = cleaned.frame.fields;
  expect([...origin.keys()].filter((node) => origin[node] === 2)).toEqual([100, 101, 333]);
  expect(cleaned).toMatchObject({
    converged: true,
    counts: { gaps: 5 },
    noise: expect.closeTo(0.03, 2),
  });
  expect(distance(u, exact.fields.u) / Math.sqrt(u.length)).toBeLessThan(0.02);
  expect(cleaned.divergence.after).toBeLessThan(1e-4 * cleaned.divergence.before);

  const small = cleanVelocity(spoilt(frameOf([27, 22], VORTEX, { length: 1e-3 }), 1e-4));
  expect(
    distance(
      small.frame.fields.u.map((value) => value / 1e-4),
      u,
    ),
  ).toBeLessThan(1e-3);

  const { tradeOff } = cleaned;
  expect(tradeOff.length).toBeGreaterThan(8);
  for (const [k, point] of tradeOff.slice(1).entries()) {
    expect(point.misfit).toBeGreaterThan(tradeOff[k].misfit);
    expect(point.roughness).toBeLessThan(tradeOff[k].roughness);
  }
});

test.each([
  ['remove', 0, 0.002],
  ['fixed-sides', 0, 0.1],
  ['keep', 3, 9],
])('divergence: %s', (divergence, least, most) => {
  const frame = frameOf(
    [21, 21],
    { ...VORTEX, u: (x, y) => VORTEX.u(x, y) + 0.3 * Math.sin(x) },
    { periodic: true },
  );
  const { u } = cleanVelocity(frame, { divergence, smoothing: 1e-7 }).frame.fields;
  const error = distance(u, frameOf([21, 21], VORTEX).fields.u);
  expect(error).toBeGreaterThanOrEqual(least);
  expect(error).toBeLessThan(most);
});

test('in three dimensions a linear flow keeps its values, a gap its trend, and a solid its own', () => {
  const frame = frameOf([6, 7, 6], {
    u: (x) => x,
    v: (_, y) => y,
    w: (_x, _y, z) => -2 * z,
    solid: () => 0,
  });
  frame.fields.solid[0] = 1;
  frame.fields.u[0] = 99;
  const exact = frame.fields.u.slice();
  frame.fields.u[57] = NaN;
  expect(distance(cleanVelocity(frame).frame.fields.u, exact)).toBeLessThan(1e-3);
  expect(() => cleanVelocity(frameOf([4, 9], VORTEX))).toThrow(/too few/);
});

test('a phase is bounded with its volume, if that is possible', () => {
  const frame = frameOf(
    [17, 14],
    { phase: (x, y) => 0.4 + 0.7 * Math.sin(x) * Math.cos(y) },
    { periodic: true },
  );
  const { phase, converged } = boundPhase(frame);
  expect([converged, Math.min(...phase), Math.max(...phase)]).toEqual([
    true,
    expect.closeTo(0, 7),
    expect.closeTo(1, 7),
  ]);
  expect(dot(phase, nodeVolumes(frame))).toBeCloseTo(0.4 * 4 * Math.PI ** 2, 10);
  expect(() => boundPhase(frameOf([6, 6], { phase: () => 1.2 }))).toThrow(/no field from 0 to 1/);
});
