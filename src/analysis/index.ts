export type { Frame } from '../grid/frame.ts';
export { nodeVolumes } from '../grid/quadrature.ts';
export { type BoundedPhase, boundPhase } from './clean/bounded-phase.ts';
export { type CleanedVelocity, type CleanOptions, cleanVelocity } from './clean/velocity.ts';
export { deriveField, fieldNames } from './derived.ts';
export { type Drop, type DropOptions, measureDrops } from './drops/drops.ts';
export type { Equation } from './equations/equation.ts';
export { discoverDynamics, type PolynomialModel } from './equations/signals.ts';
export { discoverVorticityEquation, type VorticityEquation } from './equations/vorticity.ts';
export { fitFormula } from './fit/formula.ts';
export { type Fit, fitModel } from './fit/least-squares.ts';
export type { Model } from './fit/sensitivity.ts';
export { alignModeSigns, type SignAlignment } from './mode-signs.ts';
export {
  type DynamicMode,
  decomposeModes,
  type ModeOptions,
  type Modes,
  type PodMode,
} from './modes/decompose.ts';
export { type Optimum, type OptimumOptions, responseOptimum } from './optimum.ts';
export { decomposeParts, type Part, type PartOptions, type Parts } from './parts/decompose.ts';
export { type PressureOptions, pressureFromVelocity } from './pressure.ts';
export { type Projection, projectVelocity } from './projection.ts';
export {
  findRegions,
  type Region,
  type RegionOptions,
  type Regions,
} from './regions/regions.ts';
export {
  findPeaks,
  type Peak,
  type Signal,
  type Spectrum,
  type SpectrumOptions,
} from './spectrum/peaks.ts';
export { fitSharedPeaks, type SharedPeak } from './spectrum/shared-peaks.ts';
export { type SteadyState, steadyStates } from './steady-states.ts';
export { streamFunction } from './stream-function.ts';
export { findVortices, type Vortex, type VortexOptions } from './vortices/vortices.ts';
