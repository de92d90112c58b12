export { multiblockAdmm } from './block/admm.ts';
export type { AdmmOptions, AdmmResult, BlockProgram } from './block/augmented-lagrangian.ts';
export { type ConcaveRegressionOptions, concaveRegression } from './block/concave-regression.ts';
export { type FilterAdmmOptions, type FilterAdmmResult, filterAdmm } from './block/filter-admm.ts';
export {
  type BlockModel,
  type BlockProblem,
  blockProxLinear,
  type ProxLinearOptions,
  type ProxLinearResult,
} from './block/prox-linear.ts';
export type { ActiveSetOptions } from './complementarity/active-set.ts';
export { solveComplementarity } from './complementarity/complementarity.ts';
export {
  type ConeEigenpair,
  type ConeEigenStart,
  coneEigenpair,
} from './complementarity/cone-eigenpair.ts';
export type { ConeEigenproblem } from './complementarity/cone-pencil.ts';
export {
  type ConeSpectrum,
  type ConeSpectrumOptions,
  coneSpectrum,
} from './complementarity/cone-spectrum.ts';
export {
  type KKTOptions,
  type KKTResult,
  type KKTSystem,
  solveKKT,
} from './complementarity/kkt.ts';
export {
  cappedL1Penalty,
  clippedDeviationPenalty,
  type DifferencePenalty,
  l1MinusL2Penalty,
  l1Penalty,
  logSumPenalty,
  minimaxConcavePenalty,
} from './composite/difference-penalties.ts';
export {
  type ProximalNewtonOptions,
  type ProximalNewtonResult,
  proximalNewton,
} from './composite/proximal-newton.ts';
export { smallestEnclosingBall } from './conic/enclosing-ball.ts';
export {
  type ConeOptions,
  type ConeProgram,
  type ConeResult,
  solveConeProgram,
} from './conic/program.ts';
export {
  type ExteriorPointOptions,
  type ExteriorPointResult,
  exteriorPointFactor,
  rotateToNonnegative,
} from './copositive/exterior-point.ts';
export { type LinearizedFactorOptions, linearizedFactor } from './copositive/linearized-factor.ts';
export {
  type CopositiveOptions,
  type CopositiveProgram,
  minimizeCopositive,
} from './copositive/program.ts';
export { certifyMoments, type Realizability } from './copositive/realizability.ts';
export { type RefutationOptions, refuteCompletelyPositive } from './copositive/refute.ts';
export type { SimplexMinimum, SimplexOracle } from './copositive/simplex.ts';
export { faceOracle } from './copositive/simplex-faces.ts';
export { gridOracle } from './copositive/simplex-grid.ts';
export { mixedIntegerOracle } from './copositive/simplex-mixed-integer.ts';
export {
  type SamplingOptions,
  sampledGridOracle,
  sampledSimplexOracle,
} from './copositive/simplex-sampling.ts';
export { type CompletionOptions, nonnegativeCompletion } from './factor/completion.ts';
export type { Factors } from './factor/factors.ts';
export {
  fitGaussianPeaks,
  type GaussianPeakOptions,
  type GaussianPeaks,
} from './factor/gaussian-peaks.ts';
export {
  nonnegativePolyadic,
  type PolyadicOptions,
  type PolyadicResult,
} from './factor/polyadic.ts';
export { expandPolyadic, type Polyadic } from './factor/polyadic-model.ts';
export { type FactorizationOptions, nonnegativeFactorization } from './factor/rank-one-residue.ts';
export type { Tensor } from './factor/tensor.ts';
export {
  expandTucker,
  nonnegativeTucker,
  type Tucker,
  type TuckerOptions,
} from './factor/tucker.ts';
export { type LinearFit, minimizeLinearMisfit } from './linear/norm-fit.ts';
export type { PathOptions, PathStep } from './linear/path-following.ts';
export {
  type LinearConstraints,
  type LinearProgram,
  type LinearProgramOptions,
  type LinearProgramResult,
  solveLinearProgram,
} from './linear/program.ts';
export { type CentralPathResult, followCentralPath } from './linear/standard.ts';
export {
  type AdaptiveGradientOptions,
  paretoAdaptiveGradient,
} from './multiobjective/adaptive-gradient.ts';
export {
  type ParetoResult,
  paretoSteepestDescent,
  type SteepestDescentOptions,
} from './multiobjective/descend.ts';
export { type Front, paretoFront, type StartBox } from './multiobjective/front.ts';
export { type GlobalMinimum, minimizePolynomial } from './polynomial/global-minimum.ts';
export type { PolynomialSystem } from './polynomial/moment-operator.ts';
export { evaluatePolynomial, type Polynomial, type Term } from './polynomial/polynomial.ts';
export { type RealRoots, type RealRootsOptions, realRoots } from './polynomial/real-roots.ts';
export {
  type SumOfSquaresOptions,
  type SumOfSquaresResult,
  sumOfSquaresBound,
} from './polynomial/sum-of-squares.ts';
export type { Constraints, Smooth, VectorFunction } from './problem.ts';
export {
  projectOntoBox,
  projectOntoL1Ball,
  projectOntoSimplex,
  singularValueThreshold,
  softThreshold,
} from './proximal.ts';
export type { Options, Progress, Result, RootResult, Status } from './result.ts';
export {
  minimizeSemiInfinite,
  type SemiInfiniteOptions,
  type SemiInfiniteProblem,
} from './semi-infinite.ts';
export { type SemidefiniteAdmmOptions, semidefiniteAdmm } from './semidefinite/admm.ts';
export {
  type BinaryOptions,
  type BinaryResult,
  maximumCut,
  minimizeBinaryQuadratic,
  type RelaxationOptions,
} from './semidefinite/binary-quadratic.ts';
export {
  type InteriorPointResult,
  type SemidefiniteOptions,
  solveSemidefinite,
} from './semidefinite/interior-point.ts';
export type { SemidefiniteProgram, SemidefiniteResult } from './semidefinite/program.ts';
export {
  type ConjugateGradientOptions,
  nonlinearConjugateGradient,
} from './smooth/conjugate-gradient.ts';
export {
  type LevenbergMarquardtOptions,
  type LevenbergMarquardtResult,
  levenbergMarquardt,
} from './smooth/levenberg-marquardt.ts';
export {
  type TrustRegionOptions,
  type TrustRegionResult,
  trustRegion,
} from './smooth/trust-region.ts';
export {
  type AcceleratedGradientOptions,
  acceleratedProximalGradient,
} from './sparse/accelerated-gradient.ts';
export {
  type ConcaveBall,
  type ConcaveBallOptions,
  minimizeOnConcaveBall,
} from './sparse/concave-ball.ts';
export { type ConcaveMeasure, concaveMeasure } from './sparse/concave-measures.ts';
export { cauchyLoss, squaredLoss } from './sparse/losses.ts';
export {
  boxPenalty,
  type Face,
  groupPenalty,
  type Penalty,
  type Proximable,
  powerPenalty,
} from './sparse/penalties.ts';
export {
  type SemismoothNewtonOptions,
  type SemismoothNewtonResult,
  semismoothNewton,
} from './sparse/semismooth-newton.ts';
export {
  type SparseLeastSquaresOptions,
  sparseLeastSquares,
} from './sparse/sparse-least-squares.ts';
