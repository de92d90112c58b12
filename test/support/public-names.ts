import type { Command } from 'commander';
import * as analysis from '../../src/analysis/index.ts';
import { caseJsonSchema } from '../../src/case/schema.ts';
import { createProgram } from '../../src/cli/program.ts';
import * as main from '../../src/index.ts';
import * as linalg from '../../src/linalg/index.ts';
import * as optimize from '../../src/optimize/index.ts';

function flagsOf(command: Command, path: string): [string, string[]][] {
  return [
    [path, command.options.map((option) => option.long).sort()],
    ...command.commands.flatMap((inner) => flagsOf(inner, `${path} ${inner.name()}`)),
  ];
}

/** Each key of a case, such as `bodies.*.region`, and each word that it takes, after an `=`. */
function keysOf(schema, path = ''): string[] {
  const {
    properties = {},
    additionalProperties,
    items = [],
    anyOf = [],
    enum: words = [],
  } = schema;
  const named = typeof additionalProperties === 'object' ? { '*': additionalProperties } : {};
  return [
    ...words.map((word) => `${path}=${word}`),
    ...[items, anyOf].flat().flatMap((inner) => keysOf(inner, path)),
    ...Object.entries({ ...properties, ...named }).flatMap(([key, inner]) => {
      const whole = path ? `${path}.${key}` : key;
      return [whole, ...keysOf(inner, whole)];
    }),
  ];
}

/** The values that each entry point exports, the flags of each command, and the keys of a case. */
export function publicNames(): Record<string, string[]> {
  const entries = { '': main, '/analysis': analysis, '/linalg': linalg, '/optimize': optimize };
  return Object.fromEntries([
    ...Object.entries(entries).map(([path, entry]) => [
      `import meniscus${path}`,
      Object.keys(entry).sort(),
    ]),
    ...flagsOf(createProgram(), 'meniscus'),
    ['case file', [...new Set(keysOf(caseJsonSchema()))].sort()],
  ]);
}
