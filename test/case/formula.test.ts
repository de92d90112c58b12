import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compileFormula } from '../../src/case/formula.ts';
import { InputError } from '../../src/errors.ts';

const scope = { constants: { Re: 100, ν: 0.5 }, variables: ['x', 'y'] };
const value = (text, x = 3, y = -2) => compileFormula(text, scope).evaluate([x, y]);

describe('a formula', () => {
  it.each([
    ['-x^2', -9],
    ['-x**2', -9],
    ['(-x)^2', 9],
    ['-2^2', -4],
    ['2^-y', 4],
    ['2^3^2', 512],
    ['2^-x^2', 2 ** -9],
    ['1 - -x^2*2', 19],
    ['2*x^2/6', 3],
    ['8/4/2', 1],
    ['1d-3*Re + 1E1', 10.1],
    ['−x − 1', -4],
    ['x > 2 ? y : 7', -2],
    ['x < 2 ? 1 : y < 0 ? 2 : 3', 2],
    ['(x > 2 && y > 0) + 2*(x == 3 || y) + 4*!x', 2],
    ['hypot(x, 4) + max(1, 2, y, x) + sqrt (4)', 10],
    ['mod(y, x) + clamp(x, 0, 1)', 2],
    ['ν*cos(pi)*log(e)', -0.5],
    ['erf(0.5)', 0.5204998778130465],
    ['erf(-1.99) + erfc(2.01)', -0.995111413199617 + 0.004475150644751763],
    ['erfc(5)*1e12', 1.537459794428035],
  ])('%s is %d', (text, expected) => expect(value(text)).toBeCloseTo(expected, 13));

  it('folds constants and lists the variables that it reads', () => {
    expect(compileFormula('sqrt(Re)/2', scope).constant).toBe(5);
    const formula = compileFormula('y*Re', scope);
    expect([formula.constant, [...formula.uses]]).toEqual([undefined, ['y']]);
  });

  it('carries a NaN through a condition, but not from a branch that is not taken', () => {
    expect(value('sqrt(y) > 1 ? 1 : 0')).toBeNaN();
    expect(value('y > 0 && sqrt(y) > 1 ? sqrt(y) : 0')).toBe(0);
  });

  it.each([
    ['1/re', 'Did you mean "Re"'],
    ['sine(x)', 'Did you mean "sin"'],
    ['x(1 - x)', 'needs its *'],
    ['2x', 'does not parse'],
    ['2 (x)', 'does not parse'],
    ['(x)(y)', 'does not parse'],
    ['sin(x', 'does not parse'],
    ['', 'missing'],
    ['1,5', 'with a point'],
    ['0 < x < 1', 'do not chain'],
    ['sin(x, y)', 'Give it 1'],
    ['max(x y)', 'comma'],
    ['max(x -1)', 'Give it 2'],
    ['x % 2', 'mod(a, b)'],
    ['constructor', 'unknown name'],
    ['__proto__', 'unknown name'],
    ['x.constructor', 'unknown name'],
    ['sin.constructor(1)', 'unknown function'],
    ['toString()', 'unknown function'],
    ['x["constructor"]', 'does not parse'],
    ['this', 'does not parse'],
    [`${'('.repeat(9000)}1${')'.repeat(9000)}`, 'nests more than'],
    [`${'-'.repeat(19000)}1`, 'nests more than'],
    [`x${'.a'.repeat(9000)}`, 'formula'],
    ['1+'.repeat(20000), 'the limit is'],
  ])('is refused: %#', (text, message) => {
    expect(() => value(text)).toThrow(InputError);
    expect(() => value(text)).toThrow(message);
  });

  it('agrees with arithmetic on random trees, written with the fewest parentheses', () => {
    const operators = [
      ['+', 1, (a, b) => a + b],
      ['-', 1, (a, b) => a - b],
      ['*', 2, (a, b) => a * b],
      ['/', 2, (a, b) => a / b],
    ];
    const within = (term, rank) => (term.rank < rank ? `(${term.text})` : term.text);
    const { term } = fc.letrec((tie) => ({
      term: fc.oneof(
        { maxDepth: 5 },
        fc
          .constantFrom(['x', 3], ['y', -2], ['1.5', 1.5])
          .map(([text, value]) => ({ text, value, rank: 5 })),
        tie('term').map((a) => ({ text: `-${within(a, 3)}`, value: -a.value, rank: 3 })),
        tie('term').map((a) => ({ text: `${within(a, 5)}^2`, value: a.value * a.value, rank: 4 })),
        fc
          .tuple(tie('term'), fc.constantFrom(...operators), tie('term'))
          .map(([a, [sign, rank, apply], b]) => ({
            text: `${within(a, rank)}${sign}${within(b, rank + 1)}`,
            value: apply(a.value, b.value),
            rank,
          })),
      ),
    }));
    fc.assert(
      fc.property(term, (tree) => Object.is(value(tree.text), tree.value)),
      { seed: 1, numRuns: 1000 },
    );
  });

  it('gives a number or a clean error for any text', () => {
    const token = fc.constantFrom(
      ...'x1.e^*-+(),?:<=&!$[]"; \\é',
      'sin',
      'max(',
      'null',
      '__proto__',
    );
    const text = fc.oneof(fc.string({ unit: token }), fc.string({ unit: 'binary' }));
    fc.assert(
      fc.property(text, (formula) => {
        try {
          return typeof value(formula) === 'number';
        } catch (error) {
          return error instanceof InputError && !/cannot read|undefined/i.test(error.message);
        }
      }),
      { seed: 1, numRuns: 5000 },
    );
  });
});
