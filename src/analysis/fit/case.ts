import { compileFormula } from '../../case/formula.ts';
import type { LoadedCase } from '../../case/load.ts';
import { InputError } from '../../errors.ts';
import type { Frame } from '../../grid/frame.ts';
import { createSimulation } from '../../simulation/create.ts';
import type { Columns } from './formula-model.ts';
import { type Fit, type FitOptions, fitModel } from './least-squares.ts';
import { type NormOptions, refit } from './limited.ts';
import {
  chooseObservations,
  lastTime,
  type Observation,
  simulateObservations,
} from './observations.ts';

export interface CaseFitOptions extends FitOptions, NormOptions {
  /** The keys to fit, such as `fluid.viscosity`, each with a start, or undefined for the case's. */
  vary: Record<string, number | undefined>;
  /** The columns to compare. */
  columns?: string[];
  /** Fields to start each simulation from. */
  initial?: Frame;
}

/** The residual is relative: each quantity is divided by its `scale`. */
export interface CaseFit extends Fit {
  observations: (Observation & { predicted: Float64Array })[];
}

/** About what the solver's default tolerances leave in a probe's value. */
const SOLVER_PRECISION = 1e-8;

/** Keys that may change sign. Any other that starts positive stays so. */
const SIGNED_KEYS = /^(boundaries|initial|gravity|force|probes)\b/;

/** Fits numbers of a case to measurements, by solving the case again and again. */
export function fitCase(given: LoadedCase, data: Columns, options: CaseFitOptions): CaseFit {
  const isTooShort = given.problem.time && lastTime(data) > given.problem.time.end;
  const loaded = isTooShort ? given.with([`time.end=${lastTime(data)}`]) : given;
  const names = Object.keys(options.vary);
  const keys = names.map((name) => (name.includes('.') ? name : `parameters.${name}`));
  const start = names.map((name, j) => options.vary[name] ?? presentValue(loaded, keys[j]));
  const caseAt = (values: ArrayLike<number>): LoadedCase =>
    loaded.with(keys.map((key, j) => `${key}=${values[j]}`));

  const { problem } = caseAt(start);
  const observations = chooseObservations(
    problem,
    createSimulation(problem),
    data,
    options.columns,
  );
  const relative = (series: Float64Array[]): Float64Array =>
    Float64Array.from(
      series.flatMap((values, k) => Array.from(values, (value) => value / observations[k].scale)),
    );
  const observed = relative(observations.map(({ values }) => values));

  let from = options.initial;
  let solved = 0;
  const solve = (values: Float64Array): Float64Array => {
    const trial = caseAt(values).problem;
    const simulation = createSimulation(trial, { start: from });
    const series = simulateObservations(trial, simulation, data, observations);
    if (!series) {
      const fault = `The case is not solved at its starting values: ${simulation.failure}`;
      throw new InputError(fault, 'Start from values for which it runs.');
    }
    if (!trial.time) from = simulation.frame();
    solved++;
    return relative(series);
  };
  // A later trial that the case refuses, or that fails, is merely a step too long.
  const predict = (values: Float64Array): Float64Array => {
    try {
      return solve(values);
    } catch (error) {
      if (solved === 0 || !(error instanceof InputError)) throw error;
      return observed.map(() => Number.NaN);
    }
  };

  const positive = start.map((value, j) => value > 0 && !SIGNED_KEYS.test(keys[j]));
  const model = { names, observed, predict, positive, precision: SOLVER_PRECISION };
  const settings = { ...options, maxIterations: options.maxIterations ?? 40 };
  const fit = refit(model, [fitModel(model, start, settings)], settings);
  let end = 0;
  const compared = observations.map((observation) => {
    end += observation.rows.length;
    const part = fit.predicted.slice(end - observation.rows.length, end);
    return { ...observation, predicted: part.map((value) => value * observation.scale) };
  });
  return { ...fit, observations: compared };
}

function presentValue(loaded: LoadedCase, key: string): number {
  const path = key.replace(/\[(\d+)\]/g, '.$1').split('.');
  const follow = (root: unknown): unknown =>
    path.reduce(
      (at, name) => (Object.hasOwn(Object(at), name) ? Object(at)[name] : undefined),
      root,
    );
  const written = follow(loaded.source) ?? follow(loaded.problem);
  if (typeof written === 'number') return written;
  const scope = {
    constants: loaded.parameters,
    variables: [...'xyztuvw'].filter((name) => !(name in loaded.parameters)),
  };
  const value = typeof written === 'string' ? compileFormula(written, scope).constant : undefined;
  if (value !== undefined) return value;
  const known = Object.keys(loaded.parameters).join(', ') || 'none';
  throw new InputError(
    'The case has no number here.',
    `Name a parameter (${known}) or a key such as fluid.viscosity, or give a start, as in ${key}=1.`,
    { key },
  );
}
