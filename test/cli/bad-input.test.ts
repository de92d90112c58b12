import { readdirSync, writeFileSync } from 'node:fs';
import { beforeEach, describe, expect, it } from 'vitest';
import { meniscus } from '../support/cli.ts';
import { workInScratch } from '../support/scratch.ts';
import { STEADY } from '../support/small-cases.ts';

const FILE = 'mon écoulement.yaml';

beforeEach(() => {
  workInScratch();
  writeFileSync(FILE, STEADY);
});

/** The fault, the text that it replaces and its own, then the line, the key and the message. */
const FAULTS = [
  ['a misspelt key', 'viscosity', 'viscocity', 7, 'fluid.viscocity', /Did you mean "viscosity"/],
  ['a formula that does not parse', '1/Re', '1/(Re', 7, 'fluid.viscosity', /\(/],
  ['an unknown name', '1/Re', '1/re', 7, 'fluid.viscosity', /"Re"/],
  ['a number that is NaN', '1/Re', 'sqrt(-Re)', 7, 'fluid.viscosity', /NaN/],
  ['a field that is NaN', /$/, 'initial: { u: sqrt(x + 0.5) }', 10, 'initial.u', /-1|-0\.9/],
  ['an exact field that is NaN', /$/, 'exact: { u: sqrt(x) }', 10, 'exact.u', /NaN/],
  ['negative viscosity', '1/Re', '-1', 7, 'fluid.viscosity', /negative/],
  ['too few cells', 'cells: n', 'cells: 3', 4, 'grid.x.cells', /8/],
  [
    'a side of a periodic axis',
    '1], cells: n',
    '1], cells: n, periodic: true',
    9,
    'boundaries.top',
    /periodic/,
  ],
  ['net flux into a closed box', 'wall, u: 1', 'velocity, v: -1', 8, 'boundaries', /outflow/],
  ['a grid too large for memory', 'n: 10', 'n: 20000', 3, 'grid', /about [\d.]+ GB.*Use at most/],
  [
    'a start that is no run',
    /$/,
    'initial: { from: nowhere }',
    10,
    'initial.from',
    /no such folder/,
  ],
] as const;

describe.each(['run', 'check'])('%s', (command) => {
  it.each(FAULTS)('refuses %s', async (_, old, wrong, line, key, message) => {
    writeFileSync(FILE, STEADY.replace(old, wrong));
    const { code, stdout, stderr } = await meniscus([command, FILE]);

    expect(stderr).toContain(`${FILE}:${line}: ${key}: `);
    expect(stderr).toMatch(message);
    expect(stderr.trim().split('\n')).toHaveLength(1);
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
    expect(readdirSync('.')).toEqual([FILE]);
  });
});

describe('a command line', () => {
  it.each([
    [['run', 'cavty'], /Did you mean "cavity"/],
    [['run', 'mon écoulement'], /Did you mean "mon écoulement.yaml"/],
    [['run', '.'], /folder, not a case/],
    [['rnu', FILE], /Did you mean run/],
    [['run', FILE, '--froce'], /Did you mean --force/],
    [['run'], /missing required argument/],
    [['run', FILE, '--set', 'Re'], /key\.path=value/],
    [['run', FILE, '--set', 'parameters.re=1'], /"Re"/],
    [['run', FILE, '--out', FILE], /a file, not a folder/],
    [['run', FILE, '--out', `${FILE}/run`], /a file, not a folder/],
    [['run', FILE, '--out', ''], /path is empty/],
    [['sweep', FILE, '--vary', 'parameters.Re=1', '--out', ''], /path is empty/],
    [['run', FILE, '--resume'], /no run here/],
    [['run', FILE, '--resume', '--force'], /one of the two/],
    [['init', 'cavity', FILE], /exists already/],
    [['init', 'cavty'], /Did you mean "cavity"/],
    [['sample', '.', '--from', '0,0', '--to', '1,1'], /not a run's folder/],
    [['sample', '.', '--from', '0;0', '--to', '1,1'], /numbers with commas/],
    [['verify', FILE], /no checks/],
    [['converge', FILE, '--levels', '2'], /from 3/],
    [['converge', FILE, '--refine', 'step'], /no fixed time step/],
    [['converge', FILE, '--levels', '12'], /GB/],
    [['sweep', FILE, '--vary', 'parameters.Re'], /key with its values/],
    [['sweep', FILE, '--vary', 'fluid.viscocity=1,2'], /Did you mean "viscosity"/],
  ])('%j is refused', async (commandLine, message) => {
    const { code, stderr } = await meniscus(commandLine);
    expect(stderr).toMatch(message);
    expect(code).toBe(2);
    expect(readdirSync('.')).toEqual([FILE]);
  });

  it('gives its error as one JSON document if asked', async () => {
    writeFileSync(FILE, STEADY.replace('1/Re', '-1'));
    const { error } = (await meniscus(['run', FILE, '--json'])).json();
    expect(error).toMatchObject({ file: FILE, line: 7, key: 'fluid.viscosity' });
    expect((await meniscus(['run', '--json'])).json().error.message).toMatch(/missing/);
  });
});
