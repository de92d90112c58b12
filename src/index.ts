// The library. Whatever is exported here stays, in every later release.
export type { CheckResult } from './case/check.ts';
export type { Case, FieldFunction } from './case/schema.ts';
export { InputError, type Place } from './errors.ts';
export type { Frame } from './grid/frame.ts';
export type { CaseSource } from './io/case-file.ts';
export type { History } from './io/history.ts';
export { initCase } from './io/init-case.ts';
export { openRun, type Run } from './io/open-run.ts';
export type { RunStatus, Summary } from './io/summary.ts';
export { type Convergence, type ConvergeOptions, converge } from './run/converge.ts';
export { type CaseDescription, checkCase, listCases } from './run/describe.ts';
export type { Progress } from './run/march.ts';
export { type RunOptions, run } from './run/run.ts';
export { type Line, sample } from './run/sample.ts';
export { type Solution, type SolveOptions, solve } from './run/solve.ts';
export { type Sweep, type SweepOptions, sweep } from './run/sweep.ts';
export type { SweepRow } from './run/sweep-table.ts';
export { type Verdict, type Verification, type VerifyOptions, verify } from './run/verify.ts';
