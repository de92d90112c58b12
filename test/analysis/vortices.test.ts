import { expect, it } from 'vitest';
import { findVortices } from '../../src/analysis/vortices/vortices.ts';
import { frameOn } from '../support/frames.ts';

const { sin, cos, exp, PI } = Math;
const turn = { range: [0, 2 * PI], cells: 24, periodic: true };
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

it.each([0, 0.05, -0.1, 1])('finds each Taylor-Green vortex once, shifted by %f', (shift) => {
  const vortices = findVortices(
    frameOn([turn, turn], {
      u: (x, y) => -cos(x - shift) * sin(y - shift),
      v: (x, y) => sin(x - shift) * cos(y - shift),
    }),
  );
  expect(vortices).toHaveLength(4);
  for (const { centre, strength, vorticity, rotation } of vortices) {
    const sign = rotation === 'anticlockwise' ? 1 : -1;
    expect([cos(centre[0] - shift) * cos(centre[1] - shift), vorticity]).toEqual(
      near([sign, 2 * sign], 4),
    );
    expect(centre.every((x) => x > -1e-6 && x < 2 * PI)).toBe(true);
    expect(strength).toBeCloseTo(1, 1);
  }
});

it("finds a cat's eye in a periodic channel with a mean flow", () => {
  // psi = y^2 / 2 - cos(x - 1) / 4 has a saddle 1/2 above its minimum.
  const frame = frameOn([turn, { range: [-1.5, 2.5], cells: 37 }], {
    u: (_, y) => y,
    v: (x) => -sin(x - 1) / 4,
  });
  expect(findVortices(frame)).toMatchObject([
    { centre: near([1, 0], 4), rotation: 'clockwise', strength: expect.closeTo(0.5, 2) },
  ]);
});

const box = { range: [-1e-3, 1e-3], cells: 40 };
const bell = (x, y) => exp(-((x - 1.3e-4) ** 2 + y ** 2) / 1e-7);
const eddy = { u: (x, y) => -2e3 * y * bell(x, y), v: (x, y) => 2e3 * (x - 1.3e-4) * bell(x, y) };

it('keeps the strength of a vortex whose core has gaps', () => {
  const frame = frameOn([box, box], eddy);
  for (const node of [20 * 41 + 23, 18 * 41 + 20, 25 * 41 + 22]) frame.fields.u[node] = Number.NaN;
  const [{ centre, strength }] = findVortices(frame);
  expect([centre[0] / 1e-3, centre[1] / 1e-3, strength / 1e-4]).toEqual(near([0.13, 0, 1], 2));
});

it('gives the circulation and area of a rigid rotation', () => {
  const side = { range: [-1, 1], cells: 80 };
  const [{ circulation, area }] = findVortices(
    frameOn([side, side], { u: (_, y) => -y, v: (x) => x }),
  );
  expect([circulation / (2 * PI), area / PI]).toEqual(near([1, 1], 1.5));
});

it('finds none at rest, in a stream, or inside a body', () => {
  expect(findVortices(frameOn([box, box], { u: () => 0, v: () => 0 }))).toEqual([]);
  expect(findVortices(frameOn([turn, turn], { u: () => 1, v: () => 0.3 }))).toEqual([]);
  expect(
    findVortices(frameOn([box, box], { ...eddy, solid: (x, y) => Number(bell(x, y) > 0.5) })),
  ).toEqual([]);
});

it('refuses three dimensions and a bad threshold', () => {
  expect(() =>
    findVortices(frameOn([turn, turn, turn], { u: () => 0, v: () => 0, w: () => 0 })),
  ).toThrow(/2D/);
  expect(() => findVortices(frameOn([box, box], eddy), { threshold: -1 })).toThrow(/threshold/);
});
