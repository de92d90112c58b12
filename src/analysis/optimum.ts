import { InputError } from '../errors.ts';
import { rangeOf } from '../linalg/vector.ts';
import { minimizePolynomial } from '../optimize/polynomial/global-minimum.ts';
import {
  changeVariables,
  evaluatePolynomial,
  type Polynomial,
  scalePolynomial,
} from '../optimize/polynomial/polynomial.ts';
import { refuseLargeSquares } from '../optimize/polynomial/squares-program.ts';
import { finiteCopy } from '../optimize/problem.ts';
import { chooseSurface } from './response-surface.ts';

export interface OptimumOptions {
  /** The surface's degree. By default, that from 2 to 4 which best predicts rows left out. */
  degree?: number;
  maximize?: boolean;
  /** Whether to search all of space, and not only the range of each control. */
  extrapolate?: boolean;
  /** Controls in whose logarithm the surface is a polynomial. */
  logarithmic?: string[];
}

export interface Optimum {
  /** Whether no point of the surface can be better by more than 0.1% of the responses' range. */
  global: boolean;
  /** The best point found on the surface, and the surface's value there. */
  point: Record<string, number>;
  value: number;
  /** The surface is nowhere better than this. It is infinite if nothing could be shown. */
  bound: number;
  /** The controls that are at an end of their range, or with `extrapolate` beyond it. */
  atEdge: string[];
  ranges: Record<string, [number, number]>;
  degree: number;
  /** Root mean squares: of the fit's misses, and of its misses at rows that it was not given. */
  misfit: number;
  predictionError: number;
  /** In the controls, in their order, or in their natural logarithms where that was asked. */
  polynomial: Polynomial;
  /** The surface's value at any setting of the controls. */
  surface(point: Record<string, number>): number;
}

/** A control, with its map to [-1, 1] and back. */
interface Control {
  name: string;
  values: Float64Array;
  range: [number, number];
  centre: number;
  half: number;
  toUnit(value: number): number;
  fromUnit(unit: number): number;
}

/**
 * Fits a polynomial to a response measured at several settings of some controls, and finds its
 * global optimum with a bound. The bound is about the surface: `predictionError` tells how well
 * the surface stands for the response.
 */
export function responseOptimum(
  settings: Record<string, ArrayLike<number>>,
  response: ArrayLike<number>,
  options: OptimumOptions = {},
): Optimum {
  const { degree, extrapolate = false } = options;
  const values = finiteCopy(response, 'response');
  const controls = scaleControls(settings, values.length, options.logarithmic ?? []);
  if (degree !== undefined && !(Number.isInteger(degree) && degree >= 1)) {
    throw new InputError(`${degree} is no degree.`, 'Give a whole number from 1 up.', {
      key: 'degree',
    });
  }
  refuseLargeSquares(controls.length, Math.ceil((degree ?? 2) / 2), !extrapolate);

  const [least, most] = rangeOf(values);
  if (least === most) {
    throw new InputError(
      `The response is ${least} in every row.`,
      'Choose one that the controls change.',
    );
  }
  // Taking the least value off first keeps the digits of a small variation about a large mean.
  const points = Array.from(values, (_, k) =>
    Float64Array.from(controls, (control) => control.toUnit(control.values[k])),
  );
  const { polynomial: fitted, ...quality } = chooseSurface(
    points,
    values.map((value) => value - least),
    degree,
  );
  const polynomial = [...fitted, { coefficient: least, powers: controls.map(() => 0) }];

  const sign = options.maximize ? -1 : 1;
  const bounds = extrapolate ? {} : { lower: -1, upper: 1 };
  const found = minimizePolynomial(scalePolynomial(polynomial, sign), {
    ...bounds,
    tolerance: 1e-6,
    maxIterations: 5000,
  });
  const byName = <Value>(value: (control: Control, i: number) => Value): Record<string, Value> =>
    Object.fromEntries(controls.map((control, i) => [control.name, value(control, i)]));

  return {
    global: found.status === 'converged' || found.objective - found.bound <= 1e-3 * (most - least),
    point: byName((control, i) => control.fromUnit(found.solution[i])),
    value: sign * found.objective,
    bound: sign * found.bound,
    atEdge: controls
      .filter((_, i) => Math.abs(found.solution[i]) > 1 - 1e-9)
      .map(({ name }) => name),
    ranges: byName(({ range }) => range),
    ...quality,
    polynomial: changeVariables(
      polynomial,
      controls.map(({ centre, half }) => -centre / half),
      controls.map(({ half }) => 1 / half),
    ),
    surface: (point) =>
      evaluatePolynomial(
        polynomial,
        controls.map((control) => control.toUnit(point[control.name])),
      ),
  };
}

function scaleControls(
  settings: Record<string, ArrayLike<number>>,
  rows: number,
  logarithmic: string[],
): Control[] {
  const names = Object.keys(settings);
  if (names.length === 0) throw new InputError('There is no control.', 'Give at least one.');
  const stranger = logarithmic.find((name) => !names.includes(name));
  if (stranger !== undefined) {
    throw new InputError(
      `"${stranger}" is not a control.`,
      `Take the logarithm of ${names.join(' or ')}.`,
    );
  }
  return names.map((name) =>
    scaleControl(name, finiteCopy(settings[name], name, rows), logarithmic.includes(name)),
  );
}

function scaleControl(name: string, values: Float64Array, logarithmic: boolean): Control {
  const range = rangeOf(values);
  if (range[0] === range[1]) {
    throw new InputError(`It is ${range[0]} in every row.`, 'Leave this control out.', {
      key: name,
    });
  }
  if (logarithmic && range[0] <= 0) {
    throw new InputError(`${range[0]} has no logarithm.`, 'Use this control as it is.', {
      key: name,
    });
  }
  const [forward, back] = logarithmic ? [Math.log, Math.exp] : [Number, Number];
  const [low, high] = range.map((end) => forward(end));
  const [centre, half] = [(low + high) / 2, (high - low) / 2];
  const toUnit = (value: number): number => (forward(value) - centre) / half;
  const fromUnit = (unit: number): number =>
    Math.abs(Math.abs(unit) - 1) < 1e-9 ? range[Number(unit > 0)] : back(centre + half * unit);
  return { name, values, range, centre, half, toUnit, fromUnit };
}
