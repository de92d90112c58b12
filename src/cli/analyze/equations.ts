import type { Command } from 'commander';
import { nameList, positiveNumber, wholeNumber } from '../options.ts';
import { reporting, timedCommand } from './command.ts';

export interface EquationsFlags {
  signals?: string[];
  degree?: number;
  terms?: number;
  tolerance?: number;
  from?: number;
  to?: number;
  interval?: number;
  steadyStates?: boolean;
}

export function equationsCommand(): Command {
  return timedCommand('equations', 'find the few terms of a differential equation that data obeys')
    .argument('<input...>', "a run's folder, a table of signals in time, or PIV files in order")
    .option('--signals <names>', 'the columns to model; of a run, those of its history', nameList)
    .option(
      '--degree <n>',
      'the highest degree of a term in signals (default: 3)',
      wholeNumber(1, 9),
    )
    .option('--terms <n>', 'keep this many terms (default: as many as help)', wholeNumber(1))
    .option(
      '--tolerance <fraction>',
      'a residual that is as good as none (default: 0.002)',
      positiveNumber,
    )
    .option('--steady-states', 'also find real equilibria of the model of the signals')
    .action(
      reporting(async (inputs: string[], flags: EquationsFlags) => {
        return (await import('./equations-report.ts')).reportEquations(inputs, flags);
      }),
    );
}
