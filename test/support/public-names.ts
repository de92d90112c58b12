import type { Command } from 'commander';
import * as analysis from '../../src/analysis/index.ts';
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

/** The values that each entry point exports, and the flags of each command. */
export function publicNames(): Record<string, string[]> {
  const entries = { '': main, '/analysis': analysis, '/linalg': linalg, '/optimize': optimize };
  return Object.fromEntries([
    ...Object.entries(entries).map(([path, entry]) => [
      `import meniscus${path}`,
      Object.keys(entry).sort(),
    ]),
    ...flagsOf(createProgram(), 'meniscus'),
  ]);
}
