import { readdirSync, readFileSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { posix } from 'node:path';
import { describe, expect, it } from 'vitest';

/** A file may import from its own layer and from those after it. */
const LAYERS = [
  'cli',
  'index.ts',
  'viewer',
  'run',
  'render',
  'analysis',
  'io',
  'case',
  'simulation',
  'implicit',
  'physics',
  'schemes',
  'grid',
  'optimize',
  'linalg',
  'parallel',
  'kernels',
  'errors.ts',
];

const MAY_TOUCH_NODE = ['cli', 'io', 'parallel'];

/** What must run in a browser, with all that it imports. */
const PORTABLE = [
  'run/job.ts',
  'run/march.ts',
  'case/load.ts',
  'io/vtk-reader.ts',
  'io/vtk-collection.ts',
  'io/history.ts',
  'io/summary.ts',
  'linalg/index.ts',
  'optimize/index.ts',
];

const source = new URL('../src/', import.meta.url);
const layerOf = (file: string) => file.split('/')[0];

function readModule(file: string) {
  const code = readFileSync(new URL(file, source), 'utf8').replace(/^\s*(\/\/|\/?\*).*$/gm, '');
  const statements = code.matchAll(
    /^(?:import|export) (type )?(?:[^;']*? from )?'([^']+)'|\bimport\(\s*'([^']+)'/gm,
  );
  const imports = [...statements].map(([, typeOnly, fixed, onDemand]) => {
    const name = fixed ?? onDemand;
    const target = name.startsWith('.') ? posix.join(posix.dirname(file), name) : undefined;
    return { name, target, loads: !typeOnly, eager: !typeOnly && !onDemand };
  });
  const touchesNode =
    imports.some(({ name }) => name.startsWith('node:') || builtinModules.includes(name)) ||
    /(?<![\w.])(process\.[a-z]|Buffer\.[a-z]|require\()/.test(code);
  return { imports, touchesNode };
}

const modules = new Map(
  readdirSync(source, { recursive: true, encoding: 'utf8' })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => file.endsWith('.ts'))
    .map((file) => [file, readModule(file)]),
);

function reachedFrom(start: string, kind: 'loads' | 'eager') {
  const reached = new Set([start]);
  for (const file of reached) {
    for (const found of modules.get(file)?.imports ?? []) {
      if (found[kind]) reached.add(found.target ?? found.name);
    }
  }
  return [...reached];
}

describe('the source', () => {
  it('lies in known layers', () => {
    expect([...modules.keys()].filter((file) => !LAYERS.includes(layerOf(file)))).toEqual([]);
  });

  it('imports downwards only', () => {
    const depth = (file: string) => LAYERS.indexOf(layerOf(file));
    const upwards = [...modules].flatMap(([file, { imports }]) =>
      imports
        .filter(({ target }) => target?.endsWith('.ts') && depth(target) < depth(file))
        .map(({ target }) => `${file} imports ${target}`),
    );
    expect(upwards).toEqual([]);
  });

  it("touches Node's APIs only in the command line, file access and transports", () => {
    const touching = [...modules.keys()].filter((file) => modules.get(file).touchesNode);
    expect(touching).toContain('io/files.ts');
    expect(touching.filter((file) => !MAY_TOUCH_NODE.includes(layerOf(file)))).toEqual([]);
  });

  it.each(PORTABLE)('lets %s run in a browser', (start) => {
    expect(modules.has(start)).toBe(true);
    expect(reachedFrom(start, 'loads').filter((file) => modules.get(file)?.touchesNode)).toEqual(
      [],
    );
  });

  it('loads nothing heavy before a command is chosen', () => {
    const isLight = (name: string) =>
      /^(cli\/|node:)/.test(name) || ['commander', 'errors.ts', 'io/version.ts'].includes(name);
    const reached = reachedFrom('cli/main.ts', 'eager');
    expect(reached).toContain('commander');
    expect(reached.filter((name) => !isLight(name))).toEqual([]);
  });
});
