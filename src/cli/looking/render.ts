import { existsSync, statSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { InputError } from '../../errors.ts';
import { openCase } from '../../io/case-file.ts';
import { makeFolder, writeAtomically } from '../../io/files.ts';
import { findWriter } from '../../io/lock.ts';
import { openRun, type Run } from '../../io/open-run.ts';
import { addPictures } from '../../io/pictures.ts';
import { type AnimationOptions, animationGif } from '../../render/animation.ts';
import { pictureName } from '../../render/draw-run.ts';
import { toPng } from '../../render/drawing/raster.ts';
import { toSvg } from '../../render/drawing/svg.ts';
import { drawPicture } from '../../render/picture.ts';
import { requestedField } from '../../render/requested-field.ts';
import { note, print, printJson } from '../print.ts';

interface Flags extends AnimationOptions {
  out?: string;
  time?: number;
  from?: number;
  to?: number;
  json?: boolean;
}

function formatOf({ out = 'still.png', ...flags }: Flags): string {
  const format = extname(out).toLowerCase();
  if (
    !['.png', '.svg', '.gif'].includes(format) ||
    (existsSync(out) && statSync(out).isDirectory())
  ) {
    throw new InputError(
      `"${out}" is not the name of a picture.`,
      'Name a file that ends in .png, .svg or .gif.',
      { key: '--out' },
    );
  }
  if (format === '.gif' && flags.time !== undefined) {
    throw new InputError(
      'An animation has no single time.',
      'Limit it with --from and --to, or write a .png.',
      { key: '--time' },
    );
  }
  const stray = (['from', 'to', 'fps'] as const).find((flag) => flags[flag] !== undefined);
  if (format === '.gif' || !stray) return format;
  throw new InputError('This is for animations.', 'Give --out a name that ends in .gif.', {
    key: `--${stray}`,
  });
}

function write(file: string, content: Parameters<typeof writeAtomically>[1]): string {
  makeFolder(dirname(file));
  writeAtomically(file, content);
  return file;
}

/** A picture in the run's folder is listed as the run's, so that it goes when the run is replaced. */
function writeBeside(run: Run, name: string, content: Uint8Array): string {
  const file = join(run.folder, name);
  if (findWriter(run.folder)) return write(file, content);
  if (addPictures(run.folder, run.summary, [{ name, content }]).length === 0) return file;
  throw new InputError(
    'A file that Meniscus did not write is in the way.',
    'Name the picture with --out.',
    { file },
  );
}

function renderStill(run: Run, format: string, flags: Flags): { file: string } {
  const frame = flags.time === undefined ? run.frame() : run.frameAt(flags.time);
  const field = flags.field ?? requestedField(openCase(run.caseFile).loaded);
  const picture = drawPicture(frame, { ...flags, field, showTime: !run.summary.steady });
  const isFinal = flags.time === undefined && !findWriter(run.folder);
  const name = `${pictureName(picture.field)}${isFinal ? '' : `-t${Number(frame.time.toPrecision(6))}`}.png`;
  const file =
    flags.out === undefined
      ? writeBeside(run, name, toPng(picture))
      : write(flags.out, format === '.svg' ? toSvg(picture) : toPng(picture));
  const { width, height, plot, scale } = picture;
  const facts = {
    file,
    field: picture.field,
    time: frame.time,
    range: scale.range,
    width,
    height,
    plot,
  };
  return facts;
}

function renderAnimation(run: Run, flags: Flags): { file: string; frames: number } {
  const { out = '', from = -Infinity, to = Infinity } = flags;
  const isWanted = (time: number): boolean =>
    time + 1e-9 * Math.abs(time) >= from && time - 1e-9 * Math.abs(time) <= to;
  const frames = run.times.flatMap((time, index) =>
    isWanted(time) ? [() => run.frame(index)] : [],
  );
  if (frames.length === 0 && run.times.length > 0) {
    throw new InputError(
      'No frame lies between --from and --to.',
      `The frames run from ${run.times[0]} to ${run.times.at(-1)}.`,
      { file: run.folder },
    );
  }
  const field = flags.field ?? requestedField(openCase(run.caseFile).loaded);
  if (frames.length === 1) note('There is only one frame, so the picture will not move.');
  const pieces = animationGif(frames.length > 0 ? frames : [run.frame], {
    ...flags,
    field,
    showTime: !run.summary.steady,
  });
  return { file: write(out, pieces), frames: frames.length };
}

export function renderAction(folder: string, given: Flags): void {
  const format = formatOf(given);
  const run = openRun(folder);
  const flags = { title: run.summary.title, ...given };
  const result = format === '.gif' ? renderAnimation(run, flags) : renderStill(run, format, flags);
  if (flags.json) printJson(result);
  else print(result.file);
}
