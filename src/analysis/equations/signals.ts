import { InputError } from '../../errors.ts';
import { applyStencil, stencil } from '../../grid/interpolation.ts';
import { dot, maxNorm } from '../../linalg/vector.ts';
import { monomialBasis, monomialCount } from '../../optimize/polynomial/monomials.ts';
import { type Equation, type EquationTerm, findEquation, requireTimes } from './equation.ts';
import type { SelectionOptions } from './select-terms.ts';

export interface PolynomialTerm extends EquationTerm {
  /** The power of each variable. */
  powers: number[];
}

/** A system of ordinary differential equations, one for each variable in order. */
export interface PolynomialModel {
  variables: string[];
  equations: Equation<PolynomialTerm>[];
}

export interface SignalOptions extends SelectionOptions {
  /** The highest degree of a term. Default 3. */
  degree?: number;
}

const MOST_TERMS = 130;
const MOST_WINDOWS = 2000;

/** Finds d(signal)/dt as a short polynomial of all the signals. NaN marks a missing sample. */
export function discoverDynamics(
  times: ArrayLike<number>,
  signals: Record<string, ArrayLike<number>>,
  options: SignalOptions = {},
): PolynomialModel {
  const { degree = 3 } = options;
  const variables = Object.keys(signals);
  requireUsable(times, signals, degree);
  const series = Object.values(signals).map((values) => Float64Array.from(values));
  const kept = Array.from(times, (_, i) => i).filter((i) =>
    series.every((s) => Number.isFinite(s[i])),
  );
  const instants = kept.map((i) => times[i]);
  requireTimes(instants, 12, 'complete samples');
  const states = series.map((values) => Float64Array.from(kept, (i) => values[i]));

  const slopes = instants.map((time) =>
    stencil(instants, false, time, { points: 7, derivative: true }),
  );
  const rates = states.map((values) => {
    const origin = values[0];
    const changes = values.map((value) => value - origin);
    return Float64Array.from(slopes, (slope) => applyStencil(slope, changes));
  });
  const average = movingAverage(instants.length, halfWidth(states));
  const { exponents } = monomialBasis(variables.length, degree);
  const library = exponents.map((powers) => ({
    name: monomialName(variables, powers),
    values: average(
      states[0].map((_, i) =>
        powers.reduce(
          (product, power, k) => (power ? product * states[k][i] ** power : product),
          1,
        ),
      ),
    ),
  }));
  if (!library.every(({ values }) => maxNorm(values) < 1e150)) {
    throw new InputError('The powers of these signals overflow.', 'Give them in larger units.');
  }

  const equations = variables.map((name, k) => {
    const equation = findEquation(
      { name: `d${name}/dt`, values: average(rates[k]) },
      library,
      options,
    );
    const terms = equation.terms.map((term) => {
      return { ...term, powers: exponents[library.findIndex((entry) => entry.name === term.name)] };
    });
    return { ...equation, terms };
  });
  return { variables, equations };
}

function requireUsable(
  times: ArrayLike<number>,
  signals: Record<string, ArrayLike<number>>,
  degree: number,
): void {
  const count = Object.keys(signals).length;
  if (count === 0) throw new InputError('There are no signals.', 'Give a column besides the time.');
  const uneven = Object.keys(signals).find((name) => signals[name].length !== times.length);
  if (uneven)
    throw new InputError(`It does not have ${times.length} values.`, 'Give one for each time.', {
      key: uneven,
    });
  if (Number.isInteger(degree) && degree >= 1 && monomialCount(count, degree) <= MOST_TERMS) return;
  throw new InputError(
    `${count} signals of degree ${degree} give ${monomialCount(count, degree)} terms, and the limit is ${MOST_TERMS}.`,
    'Choose fewer signals, or a lower degree of at least 1.',
  );
}

/** About a radian of the fastest signal: the lag at which it has changed by its own spread. */
function halfWidth(states: Float64Array[]): number {
  const { length } = states[0];
  const hasChanged = (values: Float64Array, lag: number): boolean => {
    const mean = values.reduce((sum, value) => sum + value, 0) / length;
    const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / length;
    const changes = values
      .subarray(lag)
      .reduce((sum, value, i) => sum + (value - values[i]) ** 2, 0);
    return changes / (length - lag) > variance * (1 + 1e-9) + 1e-24 * mean ** 2;
  };
  let lag = 1;
  while (lag < length / 20 && !states.some((values) => hasChanged(values, lag)))
    lag = Math.ceil(1.2 * lag);
  return lag;
}

/**
 * Averaging both sides of an equation over a window keeps it exact, and takes the noise out of the
 * derivative. The three samples at each end, whose derivative is one-sided, are left out.
 */
function movingAverage(length: number, half: number): (values: Float64Array) => Float64Array {
  const window = Float64Array.from(
    { length: 2 * half - 1 },
    (_, k) => Math.sin((Math.PI * (k + 1)) / (2 * half)) ** 2 / half,
  );
  const places = length - 6 - window.length + 1;
  const stride = Math.ceil(places / MOST_WINDOWS);
  return (values) =>
    Float64Array.from({ length: Math.ceil(places / stride) }, (_, i) =>
      dot(window, values.subarray(3 + i * stride)),
    );
}

function monomialName(variables: string[], powers: number[]): string {
  const factors = powers.flatMap((power, k) =>
    power === 0 ? [] : [power === 1 ? variables[k] : `${variables[k]}^${power}`],
  );
  return factors.join('*') || '1';
}
