import { Command } from 'commander';
import { CASE_ARGUMENT, repeated, SET_OPTION, wholeNumber } from '../options.ts';
import { JSON_OPTION } from '../print.ts';

export function sweepCommand(): Command {
  return new Command('sweep')
    .description('run each combination of values, and make one table')
    .argument(...CASE_ARGUMENT)
    .requiredOption('--vary <key.path=a,b,c>', 'a key and its values; may be repeated', repeated)
    .option('--out <folder>', 'where to write (default: output/<name>-sweep)')
    .option('--jobs <count>', 'runs side by side (default: one a core)', wholeNumber(1, 1024))
    .option(...SET_OPTION)
    .option('--no-pictures', 'leave out the pictures and the reports')
    .option(...JSON_OPTION)
    .action(async (source, flags) =>
      (await import('../solving/sweep.ts')).sweepAction(source, flags),
    );
}
