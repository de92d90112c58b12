import { Command } from 'commander';
import { JSON_OPTION } from '../print.ts';

export function verifyCommand(): Command {
  return new Command('verify')
    .description('solve cases, and hold the results against their references')
    .argument('[cases...]', 'bundled names or case files (default: all bundled cases)')
    .option('--full', 'include the slow runs')
    .option('--out <folder>', 'where to write the runs and their gallery (default: output/verify)')
    .option('--force', 'replace an earlier verification in that folder')
    .option('--no-pictures', 'solve in memory, and write nothing')
    .option(...JSON_OPTION)
    .action(async (sources, flags) =>
      (await import('../solving/verify.ts')).verifyAction(sources, flags),
    );
}
