import { type Command, InvalidArgumentError, Option } from 'commander';
import { finiteNumber, nameList, SET_OPTION, wholeNumber } from '../options.ts';
import { analysisCommand, reporting } from './command.ts';
import { boundsOption, type NormFlags, normOption } from './fit-norms.ts';

export interface FitFlags extends NormFlags {
  formula?: string;
  start?: Record<string, number | undefined>;
  vary?: Record<string, number | undefined>;
  case?: string;
  set?: string[];
  columns?: string[];
  maxIterations?: number;
}

/** Gathers `name` and `name=number`, with commas between them, over repeated flags. */
function namedValues(text: string, earlier: FitFlags['start'] = {}): FitFlags['start'] {
  const entries = text.split(',').map((entry) => {
    const [name, value, extra] = entry.split('=').map((part) => part.trim());
    if (!/^\p{L}/u.test(name) || extra !== undefined) {
      throw new InvalidArgumentError(
        'Write name=number, with commas between them, as in a=1,k=0.5.',
      );
    }
    return [name, value === undefined ? undefined : finiteNumber(value)];
  });
  return { ...earlier, ...Object.fromEntries(entries) };
}

export function fitCommand(): Command {
  const ofCase = ['vary', 'case', 'set', 'columns'];
  return analysisCommand('fit', "fit a formula's or a case's parameters to measurements")
    .argument('<data>', "a CSV file, or a run's folder for its history")
    .addOption(new Option('--formula <equation>', 'such as "u = a*exp(-k*t)"').conflicts(ofCase))
    .addOption(
      new Option('--start <name=value,...>', "starting values of the formula's parameters")
        .argParser(namedValues)
        .conflicts(ofCase),
    )
    .option('--vary <key[=start],...>', 'the keys or parameters of a case to fit', namedValues)
    .option('--case <case>', "the case to solve (default: the run's own)")
    .option(...SET_OPTION)
    .option(
      '--columns <names>',
      'the columns to compare with the case (default: its probes)',
      nameList,
    )
    .addOption(normOption())
    .addOption(boundsOption())
    .option('--max-iterations <n>', 'default 1000 for a formula and 40 for a case', wholeNumber(1))
    .action(
      reporting(async (input: string, flags: FitFlags) => {
        if (flags.vary) return (await import('./fit-case.ts')).reportCaseFit(input, flags);
        return (await import('./fit-formula.ts')).reportFormulaFit(input, flags);
      }),
    );
}
