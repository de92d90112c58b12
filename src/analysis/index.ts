export type { Frame } from '../grid/frame.ts';
export { nodeVolumes } from '../grid/quadrature.ts';
export { type PressureOptions, pressureFromVelocity } from './pressure.ts';
export { type Projection, projectVelocity } from './projection.ts';
export { streamFunction } from './stream-function.ts';
