import type { Command } from 'commander';
import { nameList, wholeNumber } from '../options.ts';
import { analysisCommand, reporting } from './command.ts';
import type { OptimumFlags } from './optimum-report.ts';

export function optimumCommand(): Command {
  return analysisCommand('optimum', 'the global optimum of a surface through a table, with a bound')
    .argument('<table>', "a sweep's folder, or a CSV file")
    .option('--minimize <column>', 'the response to make least (default: the last column)')
    .option('--maximize <column>', 'the response to make greatest')
    .option(
      '--controls <a,b>',
      'the columns to set (default: the varied keys, or all others)',
      nameList,
    )
    .option(
      '--degree <n>',
      'of the surface (default: the best predictor up to 4)',
      wholeNumber(1, 12),
    )
    .option('--log <a,b>', 'controls to take the logarithm of', nameList)
    .option('--extrapolate', 'search beyond the ranges in the table too')
    .action(
      reporting(async (input: string, flags: OptimumFlags) =>
        (await import('./optimum-report.ts')).optimumReport(input, flags),
      ),
    );
}
