import { describe, expect, it } from 'vitest';
import { exactErrors } from '../../src/analysis/errors.ts';
import { wholePortion } from '../../src/analysis/portion.ts';
import { axis, gap, largest, orderOf, ring, simulate } from '../support/flows.ts';

const BOX = { grid: { x: ring(6), y: ring(7) }, fluid: { viscosity: 0.01 } };
const vortex = (n, ...set) => simulate('taylor-green', [`parameters.n=${n}`, ...set]);

describe('the order in time', () => {
  const forced = (time, more = {}) =>
    simulate({
      ...BOX,
      force: ['cos(t) - u', 0],
      initial: { u: 1 },
      exact: { u: '(exp(-t) + cos(t) + sin(t))/2' },
      numerics: { tolerance: 1e-8 },
      time,
      ...more,
    });

  it('is 2 from the first step, whose own error is of order 3', () => {
    const [long, short] = [0.1, 0.05].map((step) => forced({ end: step, step }));
    expect([long.steps, short.steps]).toEqual([1, 1]);
    expect(orderOf(long.errors.u.max, short.errors.u.max)).toBeGreaterThan(2.8);
  });

  it('is 2 when frames make the steps uneven', () => {
    const errors = [0.04, 0.02].map(
      (step) => forced({ end: 2, step }, { output: { every: 27.5 * step } }).errors.u.max,
    );
    expect(orderOf(...errors)).toBeGreaterThan(1.85);
  });

  it('is 2 with a moving wall', () => {
    const errors = [32, 64].map(
      (steps) => simulate('stokes-layer', [`time.step=1/${steps}`]).errors.u.max,
    );
    expect(orderOf(...errors)).toBeGreaterThan(1.85);
  });
});

describe('the step', () => {
  it('leaves no sliver before a frame, and the pressure smooth', () => {
    const { steps, frames, history } = vortex(
      8,
      'time.step=0.01',
      'time.end=10',
      'output.every=0.1',
      'probes={a: [0, 0]}',
    );
    expect([steps, frames.length]).toEqual([1000, 101]);
    const p = history.slice(20).map((row) => row['a.p']);
    expect(largest(p.slice(2).map((next, k) => next - 2 * p[k + 1] + p[k]))).toBeLessThan(1e-4);
  });

  it('lands on each frame once', () => {
    const { frames } = vortex(12, 'time.end=0.3', 'output.every=0.1');
    expect(frames.map(({ time }) => time)).toEqual([0, 0.1, 0.2, 0.3]);
  });

  it('is found for an inviscid fluid at rest', () => {
    const { frame, quantities } = simulate({
      grid: { x: axis(8), y: axis(8) },
      fluid: { viscosity: 0 },
      time: { end: 5 },
    });
    expect([frame.time, quantities.maxSpeed]).toEqual([5, 0]);
  });

  it('follows a force that switches on and off', () => {
    const force = ['t > 1.2 && t < 1.5 ? 1 : 0', 0];
    expect(simulate({ ...BOX, force, time: { end: 2 } }).quantities.maxSpeed).toBeCloseTo(0.3, 3);
  });

  it.each(['upwind5', 'central8'])(
    'may be far shorter than convection needs, with %s',
    (scheme) => {
      for (const step of [1e-2, 1e-5]) {
        const { errors } = vortex(
          16,
          `numerics.convection=${scheme}`,
          `time.step=${step}`,
          `time.end=${80 * step}`,
        );
        expect(Math.max(errors.u.max, errors.p.max)).toBeLessThan(3e-3);
      }
    },
  );

  it('may be far longer, and then leads to the steady flow', () => {
    const set = ['parameters.n=16', 'parameters.Re=100'];
    const marched = simulate('cavity', [...set, 'time={end: 100, step: 5}']);
    expect(gap(marched.frame.fields.u, simulate('cavity', set).frame.fields.u)).toBeLessThan(1e-4);
  });
});

describe('the start', () => {
  it('has the pressure of the initial velocity, in physical units', () => {
    const { frames, loaded, notes } = vortex(
      32,
      'time.end=0.01',
      'fluid.density=3',
      'exact.p=0.75*(cos(2*x) + cos(2*y))',
    );
    expect(exactErrors(loaded, wholePortion(frames[0])).p.max).toBeLessThan(5e-4);
    expect(notes).toEqual([]);
  });

  it('has the pressure that an accelerating inlet needs', () => {
    const { frames, loaded } = simulate({
      grid: { x: axis(10), y: ring(4) },
      fluid: { density: 2, viscosity: 0.01 },
      boundaries: { left: { type: 'velocity', u: 'sin(3*t)' }, right: { type: 'pressure', p: 1 } },
      exact: { p: '1 + 6*cos(3*t)*(1 - x)' },
      time: { end: 0.1 },
    });
    expect(exactErrors(loaded, wholePortion(frames[0])).p.max).toBeLessThan(1e-3);
  });

  it('loses the divergent part of a velocity, with a note', () => {
    const { frames, loaded, notes } = vortex(
      24,
      'time.end=0.01',
      'initial.u=sin(x)*cos(y) + 0.3*sin(x)',
    );
    expect(exactErrors(loaded, wholePortion(frames[0])).u.max).toBeLessThan(1e-3);
    expect(notes).toEqual([expect.stringContaining('projected')]);
  });

  it('may be a frame on another grid', () => {
    const start = vortex(24, 'time.end=1').frame;
    const set = [
      'parameters.n=31',
      'time.end=1',
      'initial=null',
      'exact.u=sin(x)*cos(y)*exp(-2*nu*(t + 1))',
    ];
    expect(simulate('taylor-green', set, { start }).errors.u.max).toBeLessThan(5e-4);
  });
});
