import { Command } from 'commander';
import { CASE_ARGUMENT, SET_OPTION, wholeNumber } from '../options.ts';
import { JSON_OPTION } from '../print.ts';

export function runCommand(): Command {
  return new Command('run')
    .description('solve a case, and write its folder')
    .argument(...CASE_ARGUMENT)
    .option('--out <folder>', 'where to write (default: output/<name>)')
    .option(...SET_OPTION)
    .option(
      '--workers <n>',
      'threads that share the grid (default: as many as pay)',
      wholeNumber(1),
    )
    .option('--resume', 'go on from the last checkpoint, perhaps to a later time.end')
    .option('--force', 'replace an earlier run in the folder')
    .option('--no-pictures', 'leave out the pictures and the report')
    .option(...JSON_OPTION)
    .action(async (source, flags) => (await import('../solving/run.ts')).runAction(source, flags));
}
