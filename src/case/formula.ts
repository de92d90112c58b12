import { InputError } from '../errors.ts';
import { AXIS_NAMES } from '../grid/frame.ts';
import { FUNCTIONS } from './functions.ts';
import { quote, suggest } from './suggest.ts';
import { parseFormula, type Term } from './syntax.ts';

type Evaluate = (values: ArrayLike<number>) => number;

export interface Formula {
  /** The value, given one for each variable, in the scope's order. */
  evaluate: Evaluate;
  /** Set when the value depends on no variable. */
  constant?: number;
  /** The variables that it reads. */
  uses: Set<string>;
}

export interface FormulaScope {
  constants?: Readonly<Record<string, number>>;
  variables?: readonly string[];
  /** Names that mean something elsewhere, each with why it cannot be used here and a remedy. */
  unavailable?: ReadonlyMap<string, readonly [string, string]>;
}

const BUILT_IN: ReadonlyMap<string, number> = new Map([
  ['pi', Math.PI],
  ['π', Math.PI],
  ['e', Math.E],
]);

/** A constant, already folded, or a closure. */
type Compiled = number | Evaluate;

/** Turns a formula into nested closures. No text is ever run as code. */
export function compileFormula(text: string, scope: FormulaScope = {}): Formula {
  const uses = new Set<string>();
  // A name such as `near-wall.u` would otherwise read as a difference.
  const whole = text !== '' && scope.variables?.includes(text);
  const compiled = compile(whole ? { kind: 'name', name: text } : parseFormula(text), scope, uses);
  if (typeof compiled !== 'number') return { evaluate: compiled, uses };
  return { evaluate: () => compiled, constant: compiled, uses };
}

function compile(term: Term, scope: FormulaScope, uses: Set<string>): Compiled {
  if (term.kind === 'number') return term.value;
  if (term.kind === 'name') return lookUp(term.name, scope, uses);

  const operands = term.operands.map((operand) => compile(operand, scope, uses));
  const point = term.kind === 'call' ? coordinatesFor(term.name, operands.length, scope, uses) : [];
  const closure =
    term.kind === 'call' ? call(term.name, operands, point) : operate(term.name, operands);
  return [...point, ...operands].every(isConstant) ? closure([]) : closure;
}

const isConstant = (compiled: Compiled): boolean => typeof compiled === 'number';

/** A shape reads the coordinates without being given them. */
function coordinatesFor(
  name: string,
  count: number,
  scope: FormulaScope,
  uses: Set<string>,
): Compiled[] {
  const axes = AXIS_NAMES.slice(0, FUNCTIONS.get(name)?.coordinates?.(count) ?? 0);
  return axes.map((axis) => lookUp(axis, scope, uses));
}

function lookUp(name: string, scope: FormulaScope, uses: Set<string>): Compiled {
  const { constants = {}, variables = [] } = scope;
  const index = variables.indexOf(name);
  if (Object.hasOwn(constants, name)) {
    if (index < 0) return constants[name];
    throw new InputError(`"${name}" is both a parameter and a variable.`, 'Rename the parameter.');
  }
  if (index >= 0) {
    uses.add(name);
    return (values) => values[index];
  }

  const builtIn = BUILT_IN.get(name);
  if (builtIn !== undefined) return builtIn;
  const reason = scope.unavailable?.get(name);
  if (reason) throw new InputError(...reason);
  if (FUNCTIONS.has(name)) {
    throw new InputError(`"${name}" is a function.`, `Write ${name}(...).`);
  }
  throw new InputError(
    `The formula has an unknown name, ${quote(name)}.`,
    suggest(name, [...Object.keys(constants), ...variables.filter(Boolean), 'pi']),
  );
}

const asClosure = (compiled: Compiled): Evaluate =>
  typeof compiled === 'number' ? () => compiled : compiled;

function call(name: string, operands: Compiled[], point: Compiled[]): Evaluate {
  const known = FUNCTIONS.get(name);
  if (!known) {
    throw new InputError(
      `The formula calls an unknown function, ${quote(name)}.`,
      `${suggest(name, FUNCTIONS.keys())} A product needs its *.`,
    );
  }
  const { arity, apply } = known;
  if (operands.length < arity[0] || operands.length > arity[1]) {
    throw new InputError(
      `${name} is given ${operands.length} argument(s).`,
      `Give it ${arity[0] === arity[1] ? arity[0] : `${arity[0]} to ${arity[1]}`}.`,
    );
  }

  // A shape's constant arguments are tried now, while an error can still name its key.
  if (point.length > 0 && operands.every(isConstant))
    apply(...point.map(() => 0), ...(operands as number[]));

  const closures = [...point, ...operands].map(asClosure);
  const [a, b, c] = closures;
  if (closures.length === 1) return (v) => apply(a(v));
  if (closures.length === 2) return (v) => apply(a(v), b(v));
  if (closures.length === 3) return (v) => apply(a(v), b(v), c(v));
  return (v) => apply(...closures.map((closure) => closure(v)));
}

function operate(operator: string, operands: Compiled[]): Evaluate {
  const [a, b, c] = operands.map(asClosure);
  if (operands.length === 1) {
    if (operator === '!') return (v) => truth(a(v), 0, (x, zero) => x === zero);
    return operator === '-' ? (v) => -a(v) : a;
  }
  if (operator === '?') return (v) => choose(a(v), b, c, v);

  const [left, right] = operands;
  switch (operator) {
    case '+':
      return (v) => a(v) + b(v);
    case '-':
      return typeof right === 'number' ? (v) => a(v) - right : (v) => a(v) - b(v);
    case '*':
      return typeof left === 'number' ? (v) => left * b(v) : (v) => a(v) * b(v);
    case '/':
      return (v) => a(v) / b(v);
    case '^':
      return power(a, right);
    case '&&':
      return (v) => choose(a(v), (w) => truth(b(w), 0, TESTS['!=']), ZERO, v);
    case '||':
      return (v) => choose(a(v), ONE, (w) => truth(b(w), 0, TESTS['!=']), v);
    default: {
      const test = TESTS[operator];
      return (v) => truth(a(v), b(v), test);
    }
  }
}

/** Small whole powers are products, which cost a tenth of the general power. */
function power(base: Evaluate, exponent: Compiled): Evaluate {
  if (typeof exponent !== 'number') return (v) => base(v) ** exponent(v);
  if (![2, 3, 4, 5, 6].includes(exponent)) return (v) => base(v) ** exponent;
  return (v) => {
    const x = base(v);
    let product = x;
    for (let factors = 1; factors < exponent; factors++) product *= x;
    return product;
  };
}

type Test = (a: number, b: number) => boolean;

const TESTS: Record<string, Test> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
};

const ZERO: Evaluate = () => 0;
const ONE: Evaluate = () => 1;

/** 1 or 0. A NaN passes through a condition, so that it is reported rather than read as false. */
function truth(a: number, b: number, test: Test): number {
  return Number.isNaN(a) || Number.isNaN(b) ? Number.NaN : Number(test(a, b));
}

function choose(condition: number, yes: Evaluate, no: Evaluate, values: ArrayLike<number>): number {
  if (Number.isNaN(condition)) return condition;
  return condition !== 0 ? yes(values) : no(values);
}
