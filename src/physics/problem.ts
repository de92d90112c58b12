import type { AxisSpec } from '../grid/axis.ts';

/** A value in space and time. In 2D, z is 0. */
export interface Field {
  /** Only a force or a source reads the velocity. */
  at(x: number, y: number, z: number, t: number, u?: number, v?: number, w?: number): number;
  /** The case key that gave the field, for messages. */
  key: string;
  /** Set when the value is the same everywhere and always. */
  constant?: number;
  usesTime: boolean;
  usesVelocity: boolean;
}

/** The names of the two ends of x, y and z. */
export const SIDE_NAMES = [
  ['left', 'right'],
  ['bottom', 'top'],
  ['back', 'front'],
] as const;

export interface Boundary {
  type: 'wall' | 'slip' | 'velocity' | 'outflow' | 'pressure';
  /** One entry for each axis; a missing one is 0. Read on `wall` and `velocity` sides. */
  velocity: (Field | undefined)[];
  /** The physical pressure on a `pressure` side. */
  pressure?: Field;
  /** Fixed values by scalar name. Any other scalar has no diffusive flux here. */
  scalars: Record<string, Field>;
  /** The fraction of the second fluid in what flows in. */
  phase?: Field;
}

export interface Scalar {
  name: string;
  diffusivity: number;
  initial?: Field;
  source?: Field;
  /** Acceleration per unit of the scalar, one entry for each axis. */
  buoyancy?: number[];
}

export interface Fluid {
  density: number;
  /** Dynamic viscosity. */
  viscosity: number;
}

export interface Phase extends Fluid {
  surfaceTension: number;
  /** Negative inside the second fluid. */
  region: Field;
  model: 'conservative' | 'allen-cahn';
  /** The interface's length scale: epsilon of the conservative model, eta of Allen-Cahn. */
  width?: number;
  /** Allen-Cahn only: the relaxation rate gamma. */
  mobility?: number;
  /** Allen-Cahn only: whether the Lagrange multiplier holds the volume. */
  conserveVolume?: boolean;
}

/** A fixed solid. */
export interface Body {
  name: string;
  /** Negative inside. */
  region: Field;
  /** The velocity of the surface, along it. One entry for each axis; a missing one is 0. */
  velocity: (Field | undefined)[];
  /** Values on the surface by scalar name. Any other scalar has no flux there. */
  scalars: Record<string, Field>;
  /** The point about which torque is taken. The centroid by default. */
  centre?: number[];
  /** The scales of its coefficients, where the case sets them. */
  reference?: { speed?: number; length?: number; area?: number };
}

export type Convection = 'upwind3' | 'upwind5' | 'central8';

/** The approximate inverses of the papers' first-order system. */
export const STRUCTURED_METHODS = [
  'adi',
  'diagonal-adi',
  'bssor',
  'mbssor',
  'block-sgs',
  'ilu',
  'approximate-ilu',
  'approximate-ugs',
] as const;

export type StructuredMethod = (typeof STRUCTURED_METHODS)[number];

export interface Numerics {
  convection: Convection;
  /** What a solve must reach, relative to the case's scales. */
  tolerance?: number;
  /** The most Newton iterations on one grid, or inner iterations in one time step. */
  maxIterations?: number;
  /** The artificial compressibility, a speed squared. By default, that of the flow's own speed. */
  beta?: number;
  /** Absent for the default: Newton-Krylov iterations with multigrid. */
  structured?: {
    method: StructuredMethod;
    /** Plain pseudo-time marching, instead of Newton-Krylov iterations. */
    marching: boolean;
    /** Sets the local pseudo-time steps. */
    courant?: number;
    /** Omega of `bssor` and `mbssor`. */
    relaxation?: number;
  };
}

/** A flow to solve, checked and in the case's own units. Vectors have one entry for each axis. */
export interface Problem {
  axes: AxisSpec[];
  fluid: Fluid;
  /** The start and the end of each axis. A periodic axis has none. */
  boundaries: (readonly [Boundary, Boundary] | undefined)[];
  initial: { velocity: (Field | undefined)[]; pressure?: Field };
  gravity: number[];
  /** Acceleration. */
  force: (Field | undefined)[];
  scalars: Scalar[];
  phase?: Phase;
  bodies?: Body[];
  /** Absent for a steady flow. Without `step` it is automatic; `every` is the time between frames. */
  time?: { end: number; step?: number; every?: number };
  numerics: Numerics;
  probes: Record<string, number[]>;
}
