import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readCase } from '../../src/case/load.ts';
import { InputError } from '../../src/errors.ts';

const BASE = `grid:
  x: { range: [0, 1], cells: 8 }
  y: { range: [0, 1], cells: 8 }
fluid:
  viscosity: 0.01
`;
const TIMED = 'time: { end: 1 }\n';

const plus = (lines) => `${BASE}${lines}\n`;
const swap = (old, text) => BASE.replace(old, text);
const side = (keys) => plus(`boundaries:\n  top: { ${keys} }`);
const check = (keys) => plus(`checks:\n  a: { ${keys} }`);

function refusal(text, overrides = []) {
  try {
    readCase(text, { file: 'a.yaml', overrides });
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error('The case loaded.');
}

describe('a bad case names its line, key and remedy', () => {
  it.each([
    [swap('viscosity', 'viscocity'), 5, 'fluid.viscocity', 'Did you mean "viscosity"'],
    [plus('boundries: {}'), 6, 'boundries', 'Did you mean "boundaries"'],
    [swap('viscosity', 'density'), 4, 'fluid.viscosity', 'missing'],
    [swap('0.01', ''), 5, 'fluid.viscosity', 'empty'],
    [swap('0.01', '-1'), 5, 'fluid.viscosity', 'negative'],
    [swap('0.01', '0'), 5, 'fluid.viscosity', 'add time.end'],
    [swap('0.01', '1/Re'), 5, 'fluid.viscosity', 'unknown name'],
    [swap('0.01', '1/(2'), 5, 'fluid.viscosity', 'does not parse'],
    [swap('0.01', 'sqrt(-1)'), 5, 'fluid.viscosity', 'gives NaN'],
    [swap('0.01', '.inf'), 5, 'fluid.viscosity', 'finite'],
    [swap('0.01', '1 + x'), 5, 'fluid.viscosity', 'cannot depend on x'],
    [swap('0.01', '0,01'), 5, 'fluid.viscosity', 'with a point'],
    [swap('\n  viscosity: 0.01', ' { viscosity: 0,01 }'), 4, 'fluid', 'decimal comma'],
    [swap('\n  viscosity: 0.01', ' { viscosity:0.01 }'), 4, 'fluid', 'space after the colon'],
    [plus('  viscosity: 2'), 6, 'fluid.viscosity', 'twice'],
    [plus('  Viscosity: 2'), 5, 'fluid.viscosity', 'twice'],
    [swap('  visc', '\tvisc'), 5, undefined, 'tab'],
    [plus('initial:\n  u: x > 0 ? 1 : 0'), 7, undefined, 'in quotes'],
    [plus('initial: { u: max(x, y) }'), 6, 'initial', 'in quotes'],
    [plus('---\na: 1'), 6, undefined, 'more than one case'],
    [swap('cells: 8', 'cells: 3'), 2, 'grid.x.cells', 'at least 8'],
    [swap('cells: 8', 'cells: 17/2'), 2, 'grid.x.cells', 'whole number'],
    [BASE.replaceAll('8', '1e5'), 1, 'grid', '10000 GB'],
    [swap('[0, 1]', '[1, 0]'), 2, 'grid.x.range', 'above its start'],
    [swap('[0, 1]', '[0, 1,5]'), 2, 'grid.x.range', 'one number or two'],
    [swap('[0, 1]', '[0,1,5]'), 2, 'grid.x.range', 'point for decimals'],
    [swap('8', '8, cluster: bot'), 2, 'grid.x.cluster', 'both'],
    [swap('8', '8, cluster: { at: 0, rato: 2 }'), 2, 'grid.x.cluster.rato', '"ratio"'],
    [swap('8', '8, cluster: { ratio: 2 }'), 2, 'grid.x.cluster.at', 'missing'],
    [swap('8', '8, cluster: { at: [0, 2] }'), 2, 'grid.x.cluster.at', 'outside'],
    [swap('8', '8, cluster: { at: 0, ratio: 0.5 }'), 2, 'grid.x.cluster.ratio', 'uniform'],
    [side('u: 1').replace('8 }\nf', '8, periodic: true }\nf'), 7, 'boundaries.top', 'periodic'],
    [plus('boundaries: { front: {} }'), 6, 'boundaries.front', '2D'],
    [side('type: outlfow'), 7, 'boundaries.top.type', '"outflow"'],
    [side('tpye: slip'), 7, 'boundaries.top.tpye', '"type"'],
    [side('v: 1'), 7, 'boundaries.top.v', 'type: velocity'],
    [side('w: 1'), 7, 'boundaries.top.w', '2D'],
    [side('p: 1'), 7, 'boundaries.top.p', 'type: pressure'],
    [side('type: slip, u: 1'), 7, 'boundaries.top.u', 'takes no velocity'],
    [side('u: sin(t)'), 7, 'boundaries.top.u', 'steady'],
    [side('u: v'), 7, 'boundaries.top.u', 'only a force'],
    [side('type: velocity, phase: 1'), 7, 'boundaries.top.phase', 'no second fluid'],
    [plus('gravity: [0, 0, -9.8]'), 6, 'gravity', '2D'],
    [plus('force:\n  - 0\n  - q'), 8, 'force.1', 'unknown name'],
    [plus('phase: { region: x }'), 6, 'phase', 'Add time.end'],
    [plus(`${TIMED}phase: { region: x, density: 0 }`), 7, 'phase.density', 'positive'],
    [
      plus(`${TIMED}phase: { region: x, surfaceTension: -1 }`),
      7,
      'phase.surfaceTension',
      'negative',
    ],
    [plus(`${TIMED}phase: { region: x, mobility: 1 }`), 7, 'phase.mobility', 'allen-cahn'],
    [plus(`${TIMED}output: { every: 1e-9 }`), 7, 'output.every', 'frames; the limit'],
    [plus('output: { every: 1 }'), 6, 'output.every', 'steady'],
    [plus('output: { field: vorticty }'), 6, 'output.field', '"vorticity"'],
    [plus('probes: { a: [0.5, 2] }'), 6, 'probes.a', 'outside'],
    [plus('probes: { "=1+1": [0, 0] }'), 6, 'probes.=1+1', 'Start with a letter'],
    [plus('probes: { ../a: [0, 0] }'), 6, 'probes.../a', 'Start with a letter'],
    [plus('probes: { __proto__: [0, 0] }'), 6, 'probes.__proto__', 'reserved'],
    [plus('scalars: { constructor: { diffusivity: 1 } }'), 6, 'scalars.constructor', 'reserved'],
    [plus('scalars: { P: { diffusivity: 1 } }'), 6, 'scalars.P', 'reserved'],
    [plus('parameters: { a: 2*b, b: 1 }'), 6, 'parameters.a', 'reorder'],
    [plus('parameters: { x: 1 }'), 6, 'parameters.x', 'reserved'],
    [plus('parameters: { u: 1 }\nforce: [u, 0]'), 7, 'force.0', 'Rename'],
    [plus('exact: { w: 0 }'), 6, 'exact.w', 'no such field'],
    [plus('format: 2\nnewKey: 1'), 6, 'format', 'newer'],
    [check('expected: 1'), 7, 'checks.a', 'exactly one'],
    [check('field: u'), 7, 'checks.a', 'where to measure'],
    [check('field: q, at: [0, 0]'), 7, 'checks.a.field', 'unknown name'],
    [check('quantity: a, take: max'), 7, 'checks.a.take', 'does not apply'],
    [check('quantity: a, expected: 0, tolerance: 1%'), 7, 'checks.a.tolerance', 'absolute'],
    [check('history: a, take: max'), 7, 'checks.a', 'steady'],
    [plus('probes: &a { b: *a }'), 6, undefined, 'contains itself'],
    [plus(`title: &a x\nforce: [${'*a, '.repeat(101)}]`), 7, undefined, '100 aliases'],
  ])('in one key: %#', (text, line, key, words) => {
    const error = refusal(text);
    expect(error.message).toContain(words);
    expect(error.place).toEqual({ file: 'a.yaml', line, key });
  });

  it.each([
    ['', 'Give a map'],
    ['just words', 'Give a map'],
    [`# ${'x'.repeat(600_000)}`, 'the limit is'],
    ['['.repeat(20_000), 'nests'],
    [`a: ${'['.repeat(100)}${']'.repeat(100)}`, 'nests'],
  ])('as a whole: %#', (text, words) => expect(refusal(text).message).toContain(words));

  it('refuses aliases that multiply', () => {
    const levels = Array.from(
      { length: 18 },
      (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}, *a${i}]`,
    );
    expect(refusal(['a0: &a0 [1]', ...levels].join('\n')).message).toContain('entries');
  });

  it.each([
    ['fluid.viscosity=-1', 'a.yaml with --set: fluid.viscosity: This is -1'],
    ['fluid.viscocity=1', 'Did you mean "viscosity"'],
    ['flud.viscosity=1', 'a.yaml with --set: flud: This key is unknown'],
    ['parameters.re=1', 'Did you mean "Re"'],
    ['fluid.viscosity', 'key.path=value'],
    ['fluid.viscosity.a=1', 'single value'],
    ['grid.x.range.2=1', 'from 0 to 1'],
    ['grid.x.range=[0, 1,5]', 'one number or two'],
    ['tiem=null', 'no such key'],
    ['__proto__.polluted=1', 'reserved'],
    ['constructor.prototype.polluted=1', 'reserved'],
    ['probes={ __proto__: { polluted: 1 } }', 'reserved'],
  ])('in the override %s', (setting, words) => {
    expect(refusal(plus('parameters: { Re: 1 }'), [setting]).message).toContain(words);
    expect({}.polluted).toBeUndefined();
  });
});

describe('a damaged case loads or is refused cleanly', () => {
  const texts = ['cavity', 'kovasznay'].map((name) => readFileSync(`cases/${name}.yaml`, 'utf8'));
  const scrap = fc.constantFrom(
    ...'{}[],:-&*!#|>?"\'\n\t %@0',
    '<<: ',
    '*wake',
    '!!set ',
    'null',
    '',
  );
  const survives = (text, overrides) => {
    try {
      return readCase(text, { overrides }).problem.axes.length >= 2;
    } catch (error) {
      return error instanceof InputError;
    }
  };

  it('with its text edited at random', () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), scrap), { minLength: 1, maxLength: 3 });
    const apply = (text, [place, cut, insert]) =>
      text.slice(0, place % text.length) + insert + text.slice((place % text.length) + cut);
    fc.assert(
      fc.property(fc.constantFrom(...texts), edits, (text, list) =>
        survives(list.reduce(apply, text), ['title=a']),
      ),
      { seed: 1, numRuns: 200 },
    );
  });

  it('with random overrides', () => {
    const key = fc.constantFrom(
      ...['grid', 'grid.x.range', 'grid.x.cluster.at', 'grid.z', 'time.end', 'force', 'exact.u'],
      ...['boundaries.top', 'checks.uMin.from', 'checks.uMin.references.0', 'checks', 'parameters'],
    );
    const value = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }).map((data) => JSON.stringify(data)),
      fc.string({ unit: scrap }),
    );
    fc.assert(
      fc.property(key, value, (path, text) => survives(texts[0], [`${path}=${text}`])),
      { seed: 1, numRuns: 120 },
    );
  });
});

it('passes over a heading, but not a key that lacks its colon', () => {
  expect(readCase(`Café, second try\n\n${BASE}`).source).toEqual(readCase(BASE).source);
  expect(refusal(`gravity 9.8\n${BASE}`).message).toContain('not valid YAML');
});

it('says how to set a parameter that is named alone', () => {
  expect(refusal(plus('parameters: { Re: 1 }'), ['Re=2']).remedy).toBe('Write parameters.Re.');
});
