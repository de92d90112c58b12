/**
 * Fields at one instant on the nodes of a rectilinear grid, in the case's own units, with x
 * varying fastest. A periodic axis repeats its first node at its far end, so a frame always spans
 * the whole domain.
 */
export interface Frame {
  time: number;
  /** Increasing node coordinates along x, y and, in 3D, z. */
  coordinates: Float64Array[];
  periodic: boolean[];
  /** `u`, `v`, `w`, `p`, then `phase`, each scalar by name, and `solid` (1 inside a body). */
  fields: Record<string, Float64Array>;
}

export const AXIS_NAMES = ['x', 'y', 'z'] as const;
export const VELOCITY_NAMES = ['u', 'v', 'w'] as const;
