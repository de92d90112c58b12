import { InputError } from '../errors.ts';
import type { Frame } from '../grid/frame.ts';
import { requireLength } from '../linalg/dense/matrix.ts';
import { integralsAlong, maskedVelocity, nodeCount, slopesAlong } from './edges.ts';
import { fitPotential, fitWithRamps } from './potential.ts';

export interface PressureOptions {
  /** One value, or one for each node. Default 1. */
  density?: number | Float64Array;
  /** Dynamic viscosity, the same everywhere. Default 0. */
  viscosity?: number;
  gravity?: number[];
  /** The rate of change of each velocity component at each node. Without it the flow is steady. */
  rateOfChange?: Float64Array[];
}

/**
 * The pressure whose gradient best balances the momentum of a velocity field. It has zero mean in
 * each connected region, and is NaN where the velocity is and inside solids. To that, a periodic
 * axis adds the mean gradient that drives the flow, counted from its start.
 */
export function pressureFromVelocity(frame: Frame, options: PressureOptions = {}): Float64Array {
  const { viscosity = 0, gravity, rateOfChange } = options;
  const density = densityField(frame, options.density);
  const velocity = maskedVelocity(frame, { withoutSolid: true });
  const differences = velocity.map((component, axis) => {
    const gradient = component.map(
      (_, node) => density[node] * ((gravity?.[axis] ?? 0) - (rateOfChange?.[axis][node] ?? 0)),
    );
    velocity.forEach((carrier, along) => {
      const slope = slopesAlong(frame, along, component, 5);
      const curvature = viscosity === 0 ? undefined : slopesAlong(frame, along, slope, 5);
      for (let node = 0; node < slope.length; node++) {
        gradient[node] +=
          viscosity * (curvature?.[node] ?? 0) - density[node] * carrier[node] * slope[node];
      }
    });
    return integralsAlong(frame, axis, gradient);
  });

  const weights = density.map((value) => 1 / value);
  return fitWithRamps(frame, differences, (grid, part) => fitPotential(grid, part, { weights }));
}

export function densityField(frame: Frame, density: number | Float64Array = 1): Float64Array {
  const values =
    typeof density === 'number' ? new Float64Array(nodeCount(frame)).fill(density) : density;
  requireLength(values, nodeCount(frame), 'The density');
  if (values.every((value) => value > 0 && Number.isFinite(value))) return values;
  throw new InputError('It is not positive everywhere.', 'Give a positive number at each node.', {
    key: 'density',
  });
}
