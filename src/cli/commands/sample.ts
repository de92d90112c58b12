import { Command } from 'commander';
import type { Line } from '../../run/sample.ts';
import { finiteNumber, numberList, wholeNumber } from '../options.ts';
import { JSON_OPTION, note, printJson } from '../print.ts';

interface SampleFlags extends Line {
  time?: number;
  json?: boolean;
}

async function sampleAction(folder: string, flags: SampleFlags): Promise<void> {
  const { formatCsv } = await import('../../io/csv-writer.ts');
  const { openRun } = await import('../../io/open-run.ts');
  const { sample } = await import('../../run/sample.ts');

  const run = openRun(folder);
  const frame = flags.time === undefined ? run.frame() : run.frameAt(flags.time);
  const { status, steady } = run.summary;
  if (status !== 'converged' && status !== 'completed') {
    note(
      `note: This run's status is ${status}${steady ? '' : `; the frame is at t = ${frame.time}`}.`,
    );
  }
  const columns = sample(frame, flags);
  if (flags.json) return printJson({ time: frame.time, columns });

  const values = Object.values(columns);
  const rows = Array.from(values[0], (_, row) => values.map((column) => column[row]));
  process.stdout.write(formatCsv(Object.keys(columns), rows));
}

export function sampleCommand(): Command {
  return new Command('sample')
    .description("print a run's fields along a line, as CSV")
    .argument('<run>', "a run's folder")
    .requiredOption('--from <x,y[,z]>', 'the start of the line', numberList)
    .requiredOption('--to <x,y[,z]>', 'its end', numberList)
    .option('--points <count>', 'how many, both ends included', wholeNumber(1, 1e6), 101)
    .option('--time <time>', 'the time of a frame (default: the last)', finiteNumber)
    .option(...JSON_OPTION)
    .action(sampleAction);
}
