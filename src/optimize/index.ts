export {
  projectOntoBox,
  projectOntoL1Ball,
  projectOntoSimplex,
  singularValueThreshold,
  softThreshold,
} from './proximal.ts';
export type { Options, Progress, Result, Status } from './result.ts';
