import { InputError } from '../../errors.ts';
import { type Random, seededRandom } from '../../linalg/random.ts';
import { distance, maxNorm, norm } from '../../linalg/vector.ts';
import { curveOf, withoutExtremes } from './formula-limits.ts';
import { type Columns, type FormulaModel, formulaModel } from './formula-model.ts';
import { type Fit, type FitOptions, fitModel, minimiseMisfit } from './least-squares.ts';
import { type Limits, type NormOptions, refit } from './limited.ts';
import { Misfit } from './sensitivity.ts';

export interface FormulaFitOptions extends FitOptions, NormOptions {
  /** Limits on the right side, which hold between the rows too, over the range of each column. */
  bounds?: Limits;
  /** Starting values by name. Those left out are searched for. */
  start?: Record<string, number>;
}

export interface FormulaFit extends Fit {
  model: FormulaModel;
}

const SEARCH = { rows: 200, draws: 2000, descents: 24, iterations: 25 };

/** Fits the parameters of an equation such as `u = a*exp(-k*t)` to the columns of a table. */
export function fitFormula(
  equation: string,
  columns: Columns,
  options: FormulaFitOptions = {},
): FormulaFit {
  const given = new Map(Object.entries(options.start ?? {}));
  const model = formulaModel(equation, columns, [...given.keys()]);
  const fixed = model.names.map((name) => given.get(name));
  const start = fixed.every((value) => value !== undefined)
    ? fixed
    : searchForStart(
        formulaModel(equation, fewRows(columns, model.rows), [...given.keys()]),
        fixed,
      );
  const starts = [fitModel(model, start, options)];
  if (options.norm === 'l1') {
    // Spikes can draw least squares into another valley altogether.
    starts.push(fitFormula(equation, withoutExtremes(columns, model), { start: options.start }));
  }
  const curve = options.bounds && curveOf(equation, model, options.bounds);
  return { ...refit(model, starts, options, curve), model };
}

/** Rows picked at random, since evenly spaced ones would alias an oscillation. */
function fewRows(columns: Columns, rows: number[]): Columns {
  const random = seededRandom(1);
  const kept = rows.filter(() => random.uniform() * rows.length < SEARCH.rows);
  const pick = (values: ArrayLike<number>): number[] => kept.map((row) => values[row]);
  return Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, pick(values)]));
}

/** Descends a little from all ones, and from the best of many guesses on the scales of the data. */
function searchForStart(model: FormulaModel, given: (number | undefined)[]): Float64Array {
  const random = seededRandom(1);
  const scales = dataScales(model);
  const likely = likelyValues(model);
  const errorAt = (guess: Float64Array): number => distance(model.predict(guess), model.observed);
  const guesses = Array.from({ length: SEARCH.draws }, () => {
    const guess = Float64Array.from(given, (value) => value ?? draw(scales, likely, random));
    return { guess, error: errorAt(guess) };
  }).filter(({ error }) => Number.isFinite(error));
  guesses.sort((a, b) => a.error - b.error);

  const ones = Float64Array.from(given, (value) => value ?? 1);
  const starts = [ones, ...guesses.slice(0, SEARCH.descents).map(({ guess }) => guess)];
  const tie = 1e-9 * norm(model.observed);
  let best = { x: ones as Float64Array, error: Infinity };
  for (const start of starts.filter((guess) => Number.isFinite(errorAt(guess)))) {
    const { x } = minimiseMisfit(new Misfit(model, start), { maxIterations: SEARCH.iterations });
    if (errorAt(x) < 0.999 * best.error - tie) best = { x, error: errorAt(x) };
    if (best.error <= tie) break;
  }
  if (best.error < Infinity) return best.x;
  throw new InputError('The formula is not finite for any values tried.', 'Give starting values.');
}

/** The sizes that a parameter is likely to have: of the data, its inputs, their rates and slopes. */
function dataScales({ observed, inputs }: FormulaModel): number[] {
  const height = maxNorm(observed);
  const perInput = Object.values(inputs).flatMap((values) => {
    const sorted = values.toSorted();
    const span = sorted[sorted.length - 1] - sorted[0];
    return [span / 5, sorted[sorted.length >> 1], 2 / span, 20 / span, height / span];
  });
  return [1, height, height, ...perInput].filter((scale) => Number.isFinite(scale) && scale !== 0);
}

/** Values that help only if they are nearly exact: the mean, and the strongest frequency. */
function likelyValues({ observed, inputs }: FormulaModel): number[] {
  const mean = observed.reduce((sum, value) => sum + value, 0) / observed.length;
  const frequencies = Object.values(inputs).flatMap((values) => {
    const span = Math.max(...values) - Math.min(...values);
    const power = (rate: number): number => {
      const [even, odd] = [Math.cos, Math.sin].map((wave) =>
        observed.reduce((sum, value, i) => sum + (value - mean) * wave(rate * values[i]), 0),
      );
      return Math.hypot(even, odd);
    };
    const rates = Array.from({ length: 3 * values.length }, (_, k) => (k + 1) / span);
    const powers = rates.map(power);
    const rate = rates[powers.indexOf(Math.max(...powers))];
    return [rate, rate / (2 * Math.PI), (2 * Math.PI) / rate];
  });
  return [mean, ...frequencies].filter(Number.isFinite);
}

function draw(scales: number[], likely: number[], random: Random): number {
  const pick = (values: number[]): number => values[Math.floor(random.uniform() * values.length)];
  if (random.uniform() < 0.35) return pick(likely);
  return (random.uniform() < 0.8 ? 1 : -1) * pick(scales) * Math.exp(0.7 * random.normal());
}
