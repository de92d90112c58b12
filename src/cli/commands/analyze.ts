import { Command } from 'commander';

/** The analyses, in the order of the help. */
const ANALYSES: (() => Command)[] = [
  // Series of fields
  // Measurements and models
  // Shapes and regions
];

export function analyzeCommand(): Command {
  const command = new Command('analyze').description('post-process a run or measured data');
  for (const create of ANALYSES) command.addCommand(create());
  return command;
}
