import { type Command, Option } from 'commander';
import { positiveNumber, wholeNumber } from '../options.ts';
import { reporting, timedCommand } from './command.ts';
import type { ModeFlags } from './modes-report.ts';
import type { PartFlags } from './parts-report.ts';
import type { SpectrumFlags } from './spectrum-report.ts';

const SERIES_ARGUMENT = [
  '<input...>',
  'a run, or PIV or CSV files (or their folder) with one instant in each',
] as const;

export function modesCommand(): Command {
  return timedCommand('modes', 'energies (POD), frequencies and growth rates (DMD) of a flow')
    .argument(...SERIES_ARGUMENT)
    .option('--field <names>', 'fields, with commas between them (default: the velocity)')
    .option('--count <n>', 'how many modes to show and write (default: 6)', wholeNumber(1, 100))
    .option(
      '--rank <n>',
      'the size of the linear model (default: all above the noise)',
      wholeNumber(1, 200),
    )
    .option(
      '--loss <share>',
      'the energy that keeping few modes may lose (default: 0.001)',
      positiveNumber,
    )
    .addOption(
      new Option('--keep <n>', 'keep at most this many modes instead')
        .argParser(wholeNumber(1, 100))
        .conflicts('loss'),
    )
    .option('--nonnegative', 'also find the nonnegative pattern of greatest energy')
    .action(
      reporting(async (inputs: string[], flags: ModeFlags) =>
        (await import('./modes-report.ts')).modesReport(inputs, flags),
      ),
    );
}

export function partsCommand(): Command {
  const models = ['matrix', 'separable', 'tucker'];
  return timedCommand('parts', 'nonnegative parts of a phase or energy field over time')
    .argument(...SERIES_ARGUMENT)
    .option('--field <name>', 'a nonnegative field (default: phase, or else energy)')
    .option('--count <n>', 'the number of parts (default: 3)', wholeNumber(1, 50))
    .addOption(
      new Option('--model <form>', 'the form of the shapes').choices(models).default('matrix'),
    )
    .option(
      '--starts <n>',
      'random starts, of which the best is kept (default: 5)',
      wholeNumber(1, 1000),
    )
    .action(
      reporting(async (inputs: string[], flags: PartFlags) =>
        (await import('./parts-report.ts')).partsReport(inputs, flags),
      ),
    );
}

export function spectrumCommand(): Command {
  return timedCommand('spectrum', "the peaks of a probe's signal, or of a sweep's signals")
    .argument('<input...>', 'runs, CSV files, or the folder of a sweep')
    .option('--signal <column>', 'such as wake.v or cylinder.forceY (default: a lift or a probe)')
    .option('--count <n>', 'the most peaks to show (default: 5)', wholeNumber(1, 50))
    .option('--max-frequency <f>', 'the highest frequency to look at', positiveNumber)
    .option('--robust', 'discount spikes')
    .action(
      reporting(async (inputs: string[], flags: SpectrumFlags) =>
        (await import('./spectrum-report.ts')).spectrumReport(inputs, flags),
      ),
    );
}
