import { Command } from 'commander';
import { cleanCommand } from '../analyze/clean.ts';
import { modesCommand, partsCommand, spectrumCommand } from '../analyze/decompositions.ts';
import { equationsCommand } from '../analyze/equations.ts';
import { fitCommand } from '../analyze/fit.ts';
import { optimumCommand } from '../analyze/optimum.ts';
import { regionsCommand, shapeCommand, vorticesCommand } from '../analyze/shapes/commands.ts';

/** The analyses, in the order of the help. */
const ANALYSES: (() => Command)[] = [
  // Series of fields
  modesCommand,
  partsCommand,
  spectrumCommand,
  // Measurements and models
  cleanCommand,
  equationsCommand,
  fitCommand,
  optimumCommand,
  // Shapes and regions
  shapeCommand,
  regionsCommand,
  vorticesCommand,
];

export function analyzeCommand(): Command {
  const command = new Command('analyze').description('post-process a run or measured data');
  for (const create of ANALYSES) command.addCommand(create());
  return command;
}
