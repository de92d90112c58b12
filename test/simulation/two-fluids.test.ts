import { describe, expect, it } from 'vitest';
import { measureDrops } from '../../src/analysis/drops/drops.ts';
import { axis, begin, flow, largest, MODELS, square } from '../support/two-fluids.ts';

const AIR = { density: 1.2, viscosity: 1.8e-5 };
const WATER = { density: 998, viscosity: 1e-3 };

const circle = (x: number, y: number, radius: number) => `hypot(x - ${x}, y - ${y}) - ${radius}`;

const difference = (a: Float64Array, b: Float64Array) =>
  largest(a.map((value, node) => value - b[node]));

describe('faults that other solvers have had', () => {
  it('carries a drop 1000 times denser around a period without stirring the flow', () => {
    const { last, frame, drift } = flow({
      grid: square(24, 1, { periodic: true }),
      fluid: { viscosity: 0 },
      phase: { density: 1000, region: circle(0.5, 0.5, 0.25) },
      initial: { u: 0.5, v: 0.5 },
      time: { end: 2 },
    });
    for (const name of ['u', 'v'])
      expect(largest(frame.fields[name].map((value) => value - 0.5))).toBeLessThan(1e-10);
    expect(Math.hypot(last.centroidX - 0.5, last.centroidY - 0.5)).toBeLessThan(0.25 / 24);
    expect(last.circularity).toBeCloseTo(1, 1.7);
    expect(drift).toBeLessThan(1e-10);
  });

  it.each([
    ['water under air', AIR, { ...WATER, region: 'y - 0.043' }, {}],
    ['air over water', WATER, { ...AIR, region: '0.043 - y' }, {}],
    ['open above', AIR, { ...WATER, region: 'y - 0.043' }, { top: { type: 'outflow' } }],
    ['open at a side', AIR, { ...WATER, region: 'y - 0.043' }, { right: { type: 'outflow' } }],
  ])('keeps a pool still from the first step: %s', (_, fluid, phase, boundaries) => {
    const { column, at } = flow({
      grid: { x: axis(0.05, 10), y: axis(0.1, 24, { cluster: { at: 0.043, ratio: 1.5 } }) },
      fluid,
      phase: { ...phase, surfaceTension: 0.072 },
      boundaries,
      gravity: [0, -9.81],
      time: { end: 0.1 },
    });
    expect(largest(column('maxSpeed'))).toBeLessThan(1e-5);
    const weight = 9.81 * (998 * 0.043 + 1.2 * 0.057);
    expect((at('p', [0.02, 0]) - at('p', [0.02, 0.1])) / weight).toBeCloseTo(1, 2);
  });

  it('keeps the areas of resting drops of radius 4 and 16 cells', () => {
    const { frame, drift } = flow({
      grid: { x: axis(64, 64), y: axis(24, 24) },
      fluid: { viscosity: 0.1 },
      phase: { surfaceTension: 1, region: `min(${circle(22, 0, 16)}, ${circle(52.3, 0, 4)})` },
      boundaries: { bottom: { type: 'slip' } },
      time: { end: 100 },
    });
    const areas = measureDrops(frame).map(({ volume }) => (2 * volume) / Math.PI);
    expect(areas).toHaveLength(2);
    expect(Math.abs(areas[0] / 256 - 1)).toBeLessThan(0.02);
    expect(Math.abs(areas[1] / 16 - 1)).toBeLessThan(0.02);
    expect(drift).toBeLessThan(1e-10);
  });

  it('holds a 30 micron air bubble still, off centre in water', () => {
    const { at, rows, last } = flow({
      grid: square(40, 60e-6),
      fluid: WATER,
      phase: { ...AIR, surfaceTension: 0.072, region: circle(27.1e-6, 32.3e-6, 15e-6) },
      time: { end: 2e-5 },
    });
    const jump = at('p', [27e-6, 32e-6]) - at('p', [57e-6, 3e-6]);
    expect(Math.abs(jump / (0.072 / 15e-6) - 1)).toBeLessThan(0.02);
    const moved = Math.hypot(
      ...['X', 'Y'].map((c) => last[`centroid${c}`] - rows[0][`centroid${c}`]),
    );
    expect(moved).toBeLessThan(0.1 * 1.5e-6);
  });

  it('lets a drop centred on a node fall as one that is 0.01 cell aside', () => {
    const [on, off] = [0, 0.01 / 24].map(
      (shift) =>
        flow({
          grid: square(24),
          phase: { density: 10, surfaceTension: 0.1, region: circle(0.5 + shift, 0.625, 0.25) },
          gravity: [0, -1],
          time: { end: 0.5 },
        }).last,
    );
    expect(on.velocityY).toBeLessThan(-0.1);
    for (const name of ['velocityY', 'centroidY', 'circularity'])
      expect(off[name] / on[name], name).toBeCloseTo(1, 3);
  });
});

describe.each(MODELS)('the %s model', (model) => {
  const stream = { left: { type: 'velocity', u: 1 }, right: { type: 'outflow' } };
  const channel = {
    grid: { x: axis(2, 32), y: axis(1, 16, { periodic: true }) },
    initial: { u: 1 },
  };
  const bubble = {
    grid: { x: axis(1, 18), y: axis(1.5, 25, { cluster: { at: 0.7, ratio: 1.4 } }) },
    phase: { model, density: 0.8, surfaceTension: 0.02, region: circle(0.47, 0.6, 0.3) },
    gravity: [0, -3],
    time: { end: 0.4 },
  };

  it('lets the second fluid in at the rate that the side gives', () => {
    const { last, at } = flow({
      ...channel,
      phase: { model, density: 2, region: 1 },
      boundaries: { ...stream, left: { ...stream.left, phase: 1 } },
    });
    expect(last.volume).toBeCloseTo(1, 3);
    expect(at('phase', [0.3, 0.5])).toBeGreaterThan(0.99);
    expect(at('phase', [1.7, 0.5])).toBeLessThan(0.01);
  });

  it('lets a drop out whole', () => {
    const { last, rows, column } = flow({
      ...channel,
      phase: { model, density: 2, surfaceTension: 0.01, region: circle(1.4, 0.5, 0.3) },
      boundaries: stream,
      time: { end: 1.5 },
    });
    expect(last.volume / rows[0].volume).toBeLessThan(1e-3);
    expect(largest(column('maxSpeed'))).toBeLessThan(1.3);
  });

  it('keeps layers that enter as they first lay', () => {
    const { drift, last } = flow({
      ...channel,
      grid: { ...channel.grid, y: axis(1, 16) },
      phase: { model, density: 3, region: 'y - 0.4' },
      boundaries: { ...stream, bottom: { type: 'slip' }, top: { type: 'slip' } },
      gravity: [0, -1],
    });
    expect(drift).toBeLessThan(1e-3);
    expect(last.maxSpeed).toBeCloseTo(1, 2);
  });

  it('gives the shifted answer for a drop that lies across periodic sides', () => {
    const [middle, across] = [0, 9].map((cells) => {
      const [x, y] = ['x', 'y'].map((name) => `(${name} - ${cells}/19)`);
      return flow({
        grid: square(19, 1, { periodic: true }),
        phase: {
          model,
          density: 2,
          surfaceTension: 0.05,
          region: `1.4*cos(pi*${x})^2 + cos(pi*${y})^2 - 0.7`,
        },
        initial: { u: 0.3, v: -0.2 },
        numerics: { tolerance: 1e-6 },
        time: { end: 0.08, step: 0.02 },
      });
    });
    const shifted = middle.frame.fields.phase.map(
      (_, node, phase) =>
        phase[(((node % 20) + 10) % 19) + 20 * ((Math.floor(node / 20) + 10) % 19)],
    );
    expect(difference(across.frame.fields.phase, shifted)).toBeLessThan(1e-5);
    expect(across.drift).toBeLessThan(1e-10);
    expect(across.last.centroidX).toBeCloseTo((middle.last.centroidX + 9 / 19) % 1, 4);
  });

  it('gives the same flow in millimetres of water, and with the axes swapped', () => {
    const plain = flow(bubble);
    const [metre, second, density] = [1e-3, 0.01, 998];
    const { last, rows } = flow({
      grid: { x: axis(1.5e-3, 25, { cluster: { at: 0.7e-3, ratio: 1.4 } }), y: axis(1e-3, 18) },
      fluid: { density, viscosity: (0.01 * density * metre ** 2) / second },
      phase: {
        model,
        density: 0.8 * density,
        surfaceTension: (0.02 * density * metre ** 3) / second ** 2,
        region: circle(0.6e-3, 0.47e-3, 0.3e-3),
      },
      gravity: [(-3 * metre) / second ** 2, 0],
      time: { end: 0.4 * second },
    });
    expect(plain.last.velocityY).toBeGreaterThan(0.03);
    expect(plain.drift).toBeLessThan(1e-10);
    expect(plain.notes).toEqual([]);
    expect((last.velocityX * second) / metre / plain.last.velocityY).toBeCloseTo(1, 3);
    expect(Math.abs(rows.length - plain.rows.length)).toBeLessThanOrEqual(1);
  });

  it.each([
    ['closed', bubble],
    [
      'open',
      { ...bubble, boundaries: { left: { type: 'velocity', u: 0.3 }, right: stream.right } },
    ],
  ])('restarts bit for bit with sides %s', (_, source) => {
    const { simulation } = begin(source);
    for (let step = 0; step < 5; step++) simulation.advance();
    const { numbers, fields } = simulation.snapshot();
    const copies = Object.entries(fields).map(([name, values]) => [name, values.slice()]);
    const resumed = begin(source, { resume: { numbers, fields: Object.fromEntries(copies) } });
    for (let step = 0; step < 5; step++)
      for (const run of [simulation, resumed.simulation]) run.advance();
    expect(resumed.simulation.frame()).toEqual(simulation.frame());
    expect(resumed.simulation.monitors()).toEqual(simulation.monitors());
  });

  it('warns once when the interface reaches cells too coarse for it', () => {
    const { notes } = flow({
      ...channel,
      grid: { ...channel.grid, x: axis(2, 24, { cluster: { at: 'start', ratio: 4 } }) },
      phase: { model, region: 'x - 0.2' },
      boundaries: stream,
      time: { end: 1.4 },
    });
    expect(notes).toEqual([expect.stringMatching(/cannot resolve the interface.*phase\.width/)]);
  });
});

it('does not care which fluid is called the second', () => {
  const [heavy, light] = [
    { density: 1000, viscosity: 10 },
    { density: 10, viscosity: 0.1 },
  ];
  const [bubble, liquid] = [
    [heavy, { ...light, region: circle(0.5, 0.45, 0.25) }],
    [light, { ...heavy, region: `-(${circle(0.5, 0.45, 0.25)})` }],
  ].map(
    ([fluid, phase]) =>
      flow({
        grid: square(24),
        fluid,
        phase: { ...phase, surfaceTension: 10 },
        gravity: [0, -1],
        time: { end: 0.5 },
      }).frame.fields,
  );
  expect(difference(bubble.v, liquid.v) / largest(bubble.v)).toBeLessThan(0.03);
  expect(
    difference(
      bubble.phase,
      liquid.phase.map((value) => 1 - value),
    ),
  ).toBeLessThan(0.01);
});
