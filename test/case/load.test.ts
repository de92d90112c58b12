import { describe, expect, it } from 'vitest';
import { fieldNames } from '../../src/analysis/derived.ts';
import { loadCase, readCase } from '../../src/case/load.ts';
import { DERIVED_FIELDS } from '../../src/case/resolve/run.ts';
import { caseJsonSchema } from '../../src/case/schema.ts';
import { InputError } from '../../src/errors.ts';
import { frameOn } from '../support/frames.ts';

const FULL = `# A comment at the top.
parameters: { L: 2, n: 8*L }
grid:
  x: &axis { range: [0, L], cells: n, cluster: { at: [0.5, 1], ratio: 3 } }
  y: *axis
  z: { range: [−1, 1d0], cells: 5, periodic: true }
fluid:
  viscosity: 1E-3 # water
  density: 1000
boundaries:
  left: { type: velocity, u: y*t, T: 1, phase: 0 }
  right: { type: pressure }
  top: { w: 2 }
initial: { v: x + 10*y + 100*z }
gravity: [0, -9.81, 0]
force: [-u*L, 0, 0]
scalars:
  T: { diffusivity: 1/L, source: w, buoyancy: [0, L, 0] }
phase: { region: 'hypot(x, y) - 1', model: allen-cahn, conserveVolume: false }
time: { end: L, step: auto }
output: { every: L/4, field: T }
probes: { near-wall: [L, 0.1, 0] }
checks:
  speed: { quantity: maxSpeed, atMost: 1 }
`;

const axis = { range: [0, 1], cells: 8 };
const SMALL = { grid: { x: axis, y: axis }, fluid: { viscosity: 1 } };
const plain = (loaded) => JSON.parse(JSON.stringify([loaded.problem, loaded.checks]));

describe('a case', () => {
  it('resolves into a problem', () => {
    const { problem, output } = readCase(FULL);
    const cluster = { at: [0.5, 1], ratio: 3 };
    expect(problem).toMatchObject({
      axes: [{}, { range: [0, 2], cells: 16, cluster }, { range: [-1, 1], periodic: true }],
      fluid: { density: 1000, viscosity: 0.001 },
      boundaries: [
        [
          { type: 'velocity', scalars: { T: { constant: 1 } }, phase: { constant: 0 } },
          { type: 'pressure', pressure: { constant: 0 } },
        ],
        [{ type: 'wall' }, { type: 'wall', velocity: [undefined, undefined, { constant: 2 }] }],
        undefined,
      ],
      gravity: [0, -9.81, 0],
      scalars: [{ name: 'T', diffusivity: 0.5, buoyancy: [0, 2, 0] }],
      phase: { density: 1000, surfaceTension: 0, model: 'allen-cahn', conserveVolume: false },
      time: { end: 2, step: undefined, every: 0.5 },
      numerics: { convection: 'upwind5' },
      probes: { 'near-wall': [2, 0.1, 0] },
    });
    expect(output.field).toBe('T');
    expect(problem.initial.velocity[1].at(1, 2, 3, 0)).toBe(321);
    expect(problem.force[0].at(0, 0, 0, 0, 5, 6, 7)).toBe(-10);
    expect(problem.force[0]).toMatchObject({ usesVelocity: true, usesTime: false });
    expect(problem.boundaries[0][0].velocity[0]).toMatchObject({ usesTime: true });
  });

  it('is the same as JSON, as an object, and with keys and words in other letter case', () => {
    const loaded = readCase(FULL);
    const shouted = FULL.replace(/\b(grid|cells|type|velocity|auto|viscosity|atMost)\b/g, (word) =>
      word.toUpperCase(),
    );
    expect(plain(readCase(JSON.stringify(loaded.source, null, '\t')))).toEqual(plain(loaded));
    expect(plain(readCase(loadCase(loaded.source).text))).toEqual(plain(loaded));
    expect(plain(readCase(shouted))).toEqual(plain(loaded));
  });

  it('reads no-break spaces as spaces, and keeps its title on one line', () => {
    expect(plain(readCase(FULL.replaceAll(' ', '\u00a0')))).toEqual(plain(readCase(FULL)));
    expect(loadCase({ ...SMALL, title: 'a\n\0b\n' }).title).toBe('a b');
  });

  it('merges a map with <<', () => {
    const { problem } = readCase(FULL.replace('*axis', '{ <<: *axis, cells: 9 }'));
    expect(problem.axes[1]).toMatchObject({ range: [0, 2], cells: 9 });
  });

  it('takes a function as a field, which its text cannot hold', () => {
    const loaded = loadCase({ ...SMALL, force: [(x, _y, _z, _t, u) => x * u, 0] });
    const finer = loaded.with(['grid.x.cells=9']);
    expect(finer.problem.force[0].at(2, 0, 0, 0, 3)).toBe(6);
    expect(finer.problem.axes.map(({ cells }) => cells)).toEqual([9, 8]);
    expect(loaded.portable).toBe(false);
    expect(() => readCase(loaded.text)).toThrow('function in code');
  });

  it("puts a file and a line on the solver's errors", () => {
    const { locate } = readCase(FULL, { file: 'a.yaml' });
    const place = (key) => locate(new InputError('Bad.', 'Mend.', { key })).place;
    expect(place('initial.v')).toEqual({ file: 'a.yaml', line: 14, key: 'initial.v' });
    expect(place('boundaries').line).toBe(10);
  });

  it('can draw exactly the fields that can be derived', () => {
    for (const stored of [
      ['u', 'v'],
      ['u', 'v', 'w'],
    ]) {
      const fields = Object.fromEntries(stored.map((name) => [name, () => 0]));
      const frame = frameOn(
        stored.map(() => axis),
        fields,
      );
      expect(new Set(fieldNames(frame))).toEqual(
        new Set([...DERIVED_FIELDS[stored.length], ...stored]),
      );
    }
  });

  it('has a JSON Schema', () => {
    const schema = caseJsonSchema();
    expect(schema).toMatchObject({ required: ['grid', 'fluid'], additionalProperties: false });
    expect(schema.properties.fluid.properties.viscosity.description).toContain('Dynamic');
  });
});

describe('overrides', () => {
  const overrides = [
    'parameters.L=4',
    'grid.x.cells=n + 1',
    'grid.z.range[1]=3',
    'Fluid.Viscosity=2d-3',
    'initial.u=x > 1 ? max(x, y) : 0',
    'probes.far=[1, 2, 0]',
    'numerics.convection=Central8',
    'output=null',
  ];
  const loaded = readCase(FULL, { overrides });

  it('change only what they name', () => {
    expect(loaded.problem).toMatchObject({
      axes: [{ cells: 33 }, { cells: 32 }, { range: [-1, 3] }],
      fluid: { viscosity: 0.002 },
      probes: { far: [1, 2, 0] },
      numerics: { convection: 'central8' },
      time: { every: undefined },
    });
    expect(loaded.problem.initial.velocity[0].at(2, 5, 0, 0)).toBe(5);
  });

  it('are in the saved text, with the comments', () => {
    expect(plain(readCase(loaded.text))).toEqual(plain(loaded));
    expect(loaded.text).toContain('# A comment at the top.');
    expect(loaded.text).toContain('viscosity: 0.002 # water');
  });

  it('skip the checks only when they change the flow', () => {
    const skip = (...settings) => readCase(FULL, { overrides: settings }).checks[0].skip;
    expect(skip('fluid.density=2')).toContain('fluid.density');
    expect(skip('fluid.density=1000')).toBeUndefined();
    expect(skip('grid.x.cells=9', 'time.step=0.1', 'parameters.L=3')).toBeUndefined();
    expect(skip('fluid.density=2', 'checks.speed.atMost=3')).toBeUndefined();
  });
});
