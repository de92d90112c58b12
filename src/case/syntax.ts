import jsep from 'jsep';
import { InputError } from '../errors.ts';
import { CASE_LIMITS } from './limits.ts';
import { plainMinus } from './number.ts';
import { quote } from './suggest.ts';

/** A parsed formula. `operation` holds the operators, with `?` for a choice and `^` for a power. */
export type Term =
  | { kind: 'number'; value: number }
  | { kind: 'name'; name: string }
  | { kind: 'operation' | 'call'; name: string; operands: Term[] };

const COMPARISONS = new Set(['<', '<=', '>', '>=', '==', '!=']);
const BINARY = new Set(['+', '-', '*', '/', '**', '&&', '||', ...COMPARISONS]);

/**
 * jsep binds a sign tighter than a power and forgets parentheses, so it cannot tell -x^2 from
 * (-x)^2. Writing each group as a call of this name keeps them apart, and leaves jsep's settings,
 * which the whole process shares, as they are.
 */
const GROUP = '$';

export function parseFormula(text: string): Term {
  if (text.length > CASE_LIMITS.formulaLength) {
    throw new InputError(
      `The formula has ${text.length} characters; the limit is ${CASE_LIMITS.formulaLength}.`,
      'Shorten it, or name its constant parts as parameters.',
    );
  }
  if (/^\s*\S?\d+,\d+(\s*|[ed]\S?\d+)$/i.test(text)) {
    throw new InputError(`${quote(text)} has a comma.`, 'Write decimals with a point, as in 1.5.');
  }
  try {
    const term = toTerm(jsep(inJsepSyntax(text)), 0);
    // jsep also separates arguments by spaces, and would read max(2 x) as max(2, x).
    if (commasIn(term) === text.split(',').length - 1) return term;
    throw new SyntaxError('An operator or a comma is missing');
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (error instanceof RangeError) throw tooDeep();
    const reason = (error as Error).message.replace(/ at character \d+$/, '');
    throw new InputError(
      `The formula ${quote(text)} does not parse: ${reason[0].toLowerCase()}${reason.slice(1)}.`,
      'Write it like 4*y*(1 - y) or exp(-x^2), with every * spelt out.',
    );
  }
}

function commasIn(term: Term): number {
  if (!('operands' in term)) return 0;
  const own = term.kind === 'call' ? Math.max(term.operands.length - 1, 0) : 0;
  return term.operands.reduce((count, operand) => count + commasIn(operand), own);
}

function inJsepSyntax(text: string): string {
  const stray = /[$;[\]'"]/.exec(text);
  if (stray) throw new SyntaxError(`Unexpected ${stray[0]}`);
  return plainMinus(text)
    .replace(/\s+/g, ' ')
    .replace(/(?<![\w\u0080-\uffff.])(\d+(?:\.\d*)?|\.\d+)d(?=[+-]?\d)/gi, '$1e')
    .replaceAll('^', '**')
    .replace(/(?<![\w\u0080-\uffff] ?)\(/g, () => `${GROUP}(`);
}

function tooDeep(): InputError {
  return new InputError(
    `The formula nests more than ${CASE_LIMITS.formulaDepth} operations.`,
    'Simplify it, or name its constant parts as parameters.',
  );
}

function toTerm(expression: jsep.Expression, depth: number): Term {
  if (depth > CASE_LIMITS.formulaDepth) throw tooDeep();
  const node = expression as jsep.CoreExpression;
  const operation = (name: string, ...operands: jsep.Expression[]): Term => ({
    kind: 'operation',
    name,
    operands: operands.map((operand) => toTerm(operand, depth + 1)),
  });

  switch (node.type) {
    case 'Literal':
      if (typeof node.value !== 'number') return { kind: 'name', name: node.raw };
      if (Number.isNaN(node.value)) throw new SyntaxError(`${node.raw} is not a number`);
      return { kind: 'number', value: node.value };
    case 'Identifier':
    case 'MemberExpression':
      return { kind: 'name', name: dottedName(node) };
    case 'UnaryExpression':
      if (node.operator === '~') throw new SyntaxError('Unexpected ~');
      return operation(node.operator, node.argument);
    case 'BinaryExpression':
      requireSupported(node);
      if (node.operator !== '**') return operation(node.operator, node.left, node.right);
      if (node.left.type !== 'UnaryExpression') return operation('^', node.left, node.right);
      return toTerm(signOutside(node), depth);
    case 'ConditionalExpression':
      return operation('?', node.test, node.consequent, node.alternate);
    case 'CallExpression': {
      const name = dottedName(node.callee);
      const operands = node.arguments.map((operand) => toTerm(operand, depth + 1));
      if (name !== GROUP) return { kind: 'call', name, operands };
      if (operands.length !== 1) throw new SyntaxError('Parentheses must hold one value');
      return operands[0];
    }
    default:
      throw new SyntaxError('A value or an operator is missing');
  }
}

/** Reads -a^b as -(a^b). */
function signOutside(power: jsep.BinaryExpression): jsep.UnaryExpression {
  const signed = power.left as jsep.UnaryExpression;
  return { ...signed, argument: { ...power, left: signed.argument } };
}

function requireSupported({ operator, left, right }: jsep.BinaryExpression): void {
  if (!BINARY.has(operator)) {
    throw new SyntaxError(operator === '%' ? 'A remainder is mod(a, b)' : `Unexpected ${operator}`);
  }
  const compares = (side: jsep.Expression): boolean => COMPARISONS.has(side.operator as string);
  if (COMPARISONS.has(operator) && (compares(left) || compares(right))) {
    throw new SyntaxError('Comparisons do not chain, so write a < x && x < b');
  }
}

/** `errors.u.max` is one name, looked up whole: a dot never reads a property. */
function dottedName(expression: jsep.Expression): string {
  const node = expression as jsep.CoreExpression;
  if (node.type === 'Identifier') return node.name;
  if (node.type !== 'MemberExpression' || node.optional) {
    throw new SyntaxError('A value or an operator is missing');
  }
  return `${dottedName(node.object)}.${dottedName(node.property)}`;
}
