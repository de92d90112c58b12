import type { Command } from 'commander';
import { finiteNumber, positiveNumber, wholeNumber } from '../../options.ts';
import { analysisCommand, reporting, timedCommand } from '../command.ts';
import type { RegionFlags } from './regions.ts';
import type { ShapeFlags } from './shape.ts';
import type { VortexFlags } from './vortices.ts';

const INPUT = ['<inputs...>', "a run's folder, or files of measured fields"] as const;

export function shapeCommand(): Command {
  return timedCommand('shape', 'volume, enclosing circle or sphere, and deformation of each drop')
    .argument(...INPUT)
    .option('--field <name>', 'the field that holds the fraction of fluid (default: phase)')
    .option('--invert', 'measure the drops of the other fluid')
    .action(
      reporting(async (inputs: string[], flags: ShapeFlags) =>
        (await import('./shape.ts')).reportShapes(inputs, flags),
      ),
    );
}

export function regionsCommand(): Command {
  return timedCommand('regions', 'coherent regions of a flow, from tracers')
    .argument(...INPUT)
    .option('--count <n>', 'how many regions (default: the clearest split)', wholeNumber(1, 30))
    .option('--tracers <n>', 'about how many (default: 2000, or 4000 in 3D)', wholeNumber(1, 1e5))
    .option('--duration <time>', 'how long to follow a single frame', positiveNumber)
    .option('--time <time>', 'take the frame at this time as a steady flow', finiteNumber)
    .action(
      reporting(async (inputs: string[], flags: RegionFlags) =>
        (await import('./regions.ts')).reportRegions(inputs, flags),
      ),
    );
}

export function vorticesCommand(): Command {
  return analysisCommand('vortices', 'centres and strengths of the vortices of a 2D flow')
    .argument(...INPUT)
    .option('--time <time>', 'the time of the frame (default: the last)', finiteNumber)
    .option(
      '--threshold <share>',
      "the least strength, over the stream function's range (default: 1e-4)",
      finiteNumber,
    )
    .action(
      reporting(async (inputs: string[], flags: VortexFlags) =>
        (await import('./vortices.ts')).reportVortices(inputs, flags),
      ),
    );
}
