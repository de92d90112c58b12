export type { Frame } from '../grid/frame.ts';
export { nodeVolumes } from '../grid/quadrature.ts';
