import { type Command, Option } from 'commander';
import type { CleanOptions } from '../../analysis/clean/velocity.ts';
import { finiteNumber, positiveNumber } from '../options.ts';
import { analysisCommand, reporting } from './command.ts';

export interface CleanFlags extends CleanOptions {
  flipV?: boolean;
  density?: number;
  viscosity?: number;
  time?: number;
}

export function cleanCommand(): Command {
  const divergence = new Option(
    '--divergence <how>',
    'whether the flow through the sides may change, or keep it all',
  )
    .choices(['remove', 'fixed-sides', 'keep'])
    .default('remove');
  return analysisCommand(
    'clean',
    'remove outliers, gaps, noise and divergence from a measured field',
  )
    .argument('<input>', "a PIV export, a CSV file of x, y, u, v or phase, or a run's folder")
    .option(
      '--smoothing <weight>',
      'the weight of roughness (default: by cross-validation)',
      positiveNumber,
    )
    .option(
      '--outlier-threshold <ratio>',
      'of the median test; raise it to reject fewer',
      positiveNumber,
      2,
    )
    .addOption(divergence)
    .option('--flip-v', 'reverse v, for a file whose y and v point opposite ways')
    .option('--density <value>', 'for the pressure (default: 1)', positiveNumber)
    .option('--viscosity <value>', 'dynamic, for the pressure (default: 0)', positiveNumber)
    .option('--time <time>', "a run's frame (default: the last)", finiteNumber)
    .action(
      reporting(async (input: string, flags: CleanFlags) => {
        return (await import('./clean-report.ts')).reportCleaning(input, flags);
      }),
    );
}
