import { Command } from 'commander';
import { JSON_OPTION, print, printJson, shellWord } from '../print.ts';

export function initCommand(): Command {
  return new Command('init')
    .description('copy a bundled case, to edit it')
    .argument('<name>', 'a bundled case')
    .argument('[file]', 'the copy (default: <name>.yaml)')
    .option(...JSON_OPTION)
    .action(async (name: string, wanted: string | undefined, { json }: { json?: boolean }) => {
      const { initCase } = await import('../../io/init-case.ts');
      const file = initCase(name, wanted);
      if (json) printJson({ file });
      else print(`Wrote ${file}. Edit it, and then:\n  meniscus run ${shellWord(file)}`);
    });
}
