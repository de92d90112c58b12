// The summary lists the pictures that a run wrote, which tells them from the user's own files.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { writeAtomically } from './files.ts';
import { RUN_FILES } from './layout.ts';
import { formatSummary, type Summary } from './summary.ts';

export interface Picture {
  /** A file name, without a folder. */
  name: string;
  content: Uint8Array | string;
}

export function writeSummary(folder: string, summary: Summary): void {
  writeAtomically(join(folder, RUN_FILES.summary), formatSummary(summary));
}

/**
 * Writes pictures into a run's folder and adds their names to its summary. Returns the names of
 * those left out because a file that no run wrote is in the way.
 */
export function addPictures(folder: string, summary: Summary, pictures: Picture[]): string[] {
  const isFree = ({ name }: Picture): boolean =>
    summary.pictures.includes(name) || !existsSync(join(folder, name));
  const free = pictures.filter(isFree);
  summary.pictures = [...new Set([...summary.pictures, ...free.map(({ name }) => name)])];
  writeSummary(folder, summary);
  for (const { name, content } of free) writeAtomically(join(folder, name), content);
  return pictures.filter((picture) => !free.includes(picture)).map(({ name }) => name);
}

export function removePictures(folder: string, summary: Summary): void {
  for (const name of summary.pictures) {
    const isPicture = /\.(png|gif|svg|html)$/.test(name) && name === basename(name);
    if (isPicture) rmSync(join(folder, name), { force: true });
  }
}

export function readMainPicture(folder: string, { pictures }: Summary): Uint8Array | undefined {
  return pictures.length > 0 ? readFileSync(join(folder, pictures[0])) : undefined;
}
