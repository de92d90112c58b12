import { circle, cuboid, naca, rectangle, sphere } from './shapes.ts';

export interface FormulaFunction {
  /** The fewest and the most arguments. */
  arity: readonly [number, number];
  apply: (...values: number[]) => number;
  /** For a shape: how many coordinates are passed ahead of this many arguments. */
  coordinates?: (count: number) => number;
}

const fixed = (apply: FormulaFunction['apply']): FormulaFunction => ({
  arity: [apply.length, apply.length],
  apply,
});

const several = (apply: FormulaFunction['apply']): FormulaFunction => ({ arity: [2, 100], apply });

const FROM_MATH = [
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'atan2'] as const),
  ...(['sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh'] as const),
  ...(['exp', 'log', 'log2', 'log10', 'sqrt', 'cbrt', 'pow'] as const),
  ...(['abs', 'sign', 'floor', 'ceil', 'round'] as const),
];

/** All that a formula can call. A Map has no inherited entries such as `constructor`. */
export const FUNCTIONS: ReadonlyMap<string, FormulaFunction> = new Map<string, FormulaFunction>([
  ...FROM_MATH.map((name) => [name, fixed(Math[name])] as const),
  ['ln', fixed(Math.log)],
  ['min', several(Math.min)],
  ['max', several(Math.max)],
  ['hypot', several(Math.hypot)],
  ['mod', fixed((a, b) => a - b * Math.floor(a / b))],
  ['clamp', fixed((x, low, high) => Math.min(Math.max(x, low), high))],
  ['erf', fixed(erf)],
  ['erfc', fixed(erfc)],
  ['circle', { arity: [3, 3], apply: circle, coordinates: () => 2 }],
  ['sphere', { arity: [4, 4], apply: sphere, coordinates: () => 3 }],
  ['naca', { arity: [4, 5], apply: naca, coordinates: () => 2 }],
  ['box', { arity: [4, 9], apply: box, coordinates: (count) => (count < 6 ? 2 : 3) }],
]);

function box(...values: number[]): number {
  return values.length < 9 ? rectangle(...values) : cuboid(...values);
}

/** Beyond this the continued fraction converges quickly; below it the series does. */
const ERF_SWITCH = 2;

/** erf x = (2 / sqrt(pi)) exp(-x^2) times the sum of 2^n x^(2n+1) / (1 3 5 ... (2n+1)). */
function erf(x: number): number {
  if (Math.abs(x) > ERF_SWITCH) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  let [sum, term] = [x, x];
  for (let n = 1; n < 35; n++) {
    term *= (2 * x * x) / (2 * n + 1);
    sum += term;
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

/** sqrt(pi) exp(x^2) erfc x = 1 / (x + (1/2) / (x + (2/2) / (x + (3/2) / (x + ...)))). */
function erfc(x: number): number {
  if (!(x > ERF_SWITCH)) return 1 - erf(x);
  let denominator = x;
  for (let n = 60; n > 0; n--) denominator = x + n / 2 / denominator;
  return Math.exp(-x * x) / (Math.sqrt(Math.PI) * denominator);
}
