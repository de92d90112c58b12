import { Command, InvalidArgumentError } from 'commander';
import type { Slice } from '../../render/plane.ts';
import { finiteNumber, numberList, positiveNumber, wholeNumber } from '../options.ts';
import { JSON_OPTION } from '../print.ts';

function slice(text: string): Slice {
  const [, axis, at] = /^\s*([xyz])\s*(?:=(.*))?$/.exec(text) ?? [];
  if (!axis) throw new InvalidArgumentError('Give an axis or a plane, such as z or y=0.5.');
  return { axis: axis as Slice['axis'], at: at === undefined ? undefined : finiteNumber(at) };
}

export function renderCommand(): Command {
  return new Command('render')
    .description('draw a field of a run as a picture or an animation')
    .argument('<run>', "a run's folder")
    .option(
      '--field <name>',
      'speed, vorticity, pressure, stream-function, Q, phase, a scalar, ...',
    )
    .option('--out <file>', "a .png, .svg or .gif file (default: <field>.png in the run's folder)")
    .option('--time <t>', 'the time of the frame (default: the last)', finiteNumber)
    .option('--width <pixels>', 'the width of the picture', wholeNumber(160, 16000))
    .option('--slice <axis[=at]>', 'the plane of a 3D run (default: the middle of z)', slice)
    .option('--window <left,right,bottom,top>', 'show only this part', numberList)
    .option('--range <low,high>', 'the ends of the colour bar', numberList)
    .option('--colours <map>', 'viridis, inferno, cividis, blues, greys, blue-red, purple-orange')
    .option(
      '--streamlines',
      'draw streamlines (default: on a still of speed, pressure or stream function)',
    )
    .option('--no-streamlines', 'leave them out')
    .option('--title <text>', "the heading (default: the case's title)")
    .option('--from <t>', 'the time at which an animation starts', finiteNumber)
    .option('--to <t>', 'the time at which it ends', finiteNumber)
    .option('--fps <n>', 'its frames a second (default: 12)', positiveNumber)
    .option(...JSON_OPTION)
    .action(async (run, flags) => {
      const { renderAction } = await import('../looking/render.ts');
      renderAction(run, flags);
    });
}
