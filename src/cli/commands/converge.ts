import { Command, Option } from 'commander';
import { CASE_ARGUMENT, positiveNumber, SET_OPTION, wholeNumber } from '../options.ts';
import { JSON_OPTION } from '../print.ts';

export function convergeCommand(): Command {
  return new Command('converge')
    .description('refine the grid, and estimate the order and the error')
    .argument(...CASE_ARGUMENT)
    .option('--levels <count>', 'how many runs, from the case as it is', wholeNumber(3, 20), 3)
    .option(
      '--ratio <factor>',
      'from one level to the next (default: 2; 1.5 in 3D)',
      positiveNumber,
    )
    .addOption(
      new Option('--refine <what>', 'what to refine').choices(['grid', 'step']).default('grid'),
    )
    .option(...SET_OPTION)
    .option(...JSON_OPTION)
    .action(async (source, flags) =>
      (await import('../solving/converge.ts')).convergeAction(source, flags),
    );
}
