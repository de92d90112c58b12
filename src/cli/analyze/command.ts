import { Command } from 'commander';
import { finiteNumber, positiveNumber } from '../options.ts';
import { JSON_OPTION } from '../print.ts';
import type { OutputFlags, Report } from './report.ts';

/** A subcommand of `analyze`, with the flags that all of them take. */
export function analysisCommand(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .option('--out <folder>', `where to write the files (default: output/<input>-${name})`)
    .option('--no-pictures', 'write no pictures')
    .option(...JSON_OPTION);
}

/** One that reads a series in time. */
export function timedCommand(name: string, description: string): Command {
  return analysisCommand(name, description)
    .option('--from <time>', 'the first time to use', finiteNumber)
    .option('--to <time>', 'the last time to use', finiteNumber)
    .option('--interval <time>', 'the time between files or rows that state none', positiveNumber);
}

/**
 * The action of a subcommand: it calls `analyze` with the arguments and then the flags, and
 * presents the report.
 */
export function reporting<Parameters extends unknown[]>(
  analyze: (...parameters: Parameters) => Report | Promise<Report>,
): (this: Command, ...parameters: Parameters) => Promise<void> {
  return async function (this: Command, ...parameters: Parameters): Promise<void> {
    const { present } = await import('./report.ts');
    await present(await analyze(...parameters), this.name(), this.args, this.opts<OutputFlags>());
  };
}
