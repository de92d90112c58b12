import { AXIS_NAMES, type Frame, VELOCITY_NAMES } from '../../grid/frame.ts';
import { derivative, vorticity } from '../derived.ts';
import { forEachLine, maskedVelocity, strideOf } from '../edges.ts';
import type { Sampled } from './equation.ts';

export const DIFFUSION_TERM = 'laplacian(omega)';

const NOT_SCALARS = [...VELOCITY_NAMES, 'p', 'solid'];

/** The frame with NaN in its solids, which then spreads to every derivative that touches one. */
export function fluidOnly(frame: Frame): Frame {
  const velocity = maskedVelocity(frame, { withoutSolid: true });
  const masked = velocity.map((values, axis) => [VELOCITY_NAMES[axis], values]);
  return { ...frame, fields: { ...frame.fields, ...Object.fromEntries(masked) } };
}

/**
 * The terms that might move the vorticity, in 3D its z component. Those of Navier and Stokes come
 * first, and advection along x before all.
 */
export function vorticityTerms(frame: Frame): Sampled[] {
  const axes = frame.coordinates.map((_, axis) => axis);
  const velocity = axes.map((axis) => frame.fields[VELOCITY_NAMES[axis]]);
  const omega = vorticity(frame);
  const slopes = axes.map((axis) => derivative(frame, omega, axis));
  const curvatures = axes.map((axis) => derivative(frame, slopes[axis], axis));
  const term = (name: string, ...factors: Float64Array[]): Sampled => ({
    name,
    values: factors.reduce((product, factor) => product.map((value, n) => value * factor[n])),
  });
  const sum = (parts: Float64Array[]): Float64Array =>
    parts.reduce((total, part) => total.map((value, n) => value + part[n]));
  const carried = (by: number, along: number): Sampled =>
    term(`${VELOCITY_NAMES[by]}*omega_${AXIS_NAMES[along]}`, velocity[by], slopes[along]);
  const stretching = (): Sampled => {
    const parts = axes.map(
      (axis) => term('', vorticity(frame, axis), derivative(frame, velocity[2], axis)).values,
    );
    return term('curl(u).grad(w)', sum(parts));
  };
  const scalars = Object.keys(frame.fields).filter(
    (name) => !NOT_SCALARS.includes(name) && frame.fields[name].every(Number.isFinite),
  );

  return [
    ...axes.map((axis) => carried(axis, axis)),
    term(DIFFUSION_TERM, sum(curvatures)),
    ...(axes.length === 3 ? [stretching()] : []),
    ...scalars.flatMap((name) =>
      [0, 1].map((axis) =>
        term(`${name}_${AXIS_NAMES[axis]}`, derivative(frame, frame.fields[name], axis)),
      ),
    ),
    term('omega', omega),
    ...[0, 1].flatMap((axis) => [
      term(VELOCITY_NAMES[axis], velocity[axis]),
      term(`omega_${AXIS_NAMES[axis]}`, slopes[axis]),
      term(`${VELOCITY_NAMES[axis]}*omega`, velocity[axis], omega),
      carried(axis, 1 - axis),
    ]),
    term('omega^2', omega, omega),
    term('omega_xy', derivative(frame, slopes[0], 1)),
  ];
}

/**
 * Averages a field over its neighbours, which keeps a linear relation among fields exact and damps
 * the shortest waves, where differences err most. Each pass leaves one more layer of NaN at a side.
 */
export function blur(frame: Frame, values: Float64Array, passes: number): Float64Array {
  let current = values;
  for (let pass = 0; pass < passes; pass++) {
    for (const [axis, nodes] of frame.coordinates.entries()) {
      const [stride, cells] = [strideOf(frame, axis), nodes.length - 1];
      const source = current;
      const result = new Float64Array(values.length).fill(Number.NaN);
      const inset = frame.periodic[axis] ? 0 : 1;
      forEachLine(frame, axis, (first) => {
        for (let i = inset; i <= cells - inset; i++) {
          const before = source[first + (i > 0 ? i - 1 : cells - 1) * stride];
          const after = source[first + (i < cells ? i + 1 : 1) * stride];
          result[first + i * stride] = (before + after) / 4 + source[first + i * stride] / 2;
        }
      });
      current = result;
    }
  }
  return current;
}
