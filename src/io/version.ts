import { InputError } from '../errors.ts';

/** The release of Meniscus, as in package.json. */
export const VERSION = '0.1.0';

/** The format of the run folders and checkpoints that this release writes. */
export const FORMAT = 1;

/** Refuses a file of a format that this release does not know. */
export function requireKnownFormat(format: unknown, file: string): void {
  if (typeof format !== 'number' || !Number.isInteger(format) || format < 1) {
    throw new InputError('This file names no format.', 'Use one that Meniscus wrote.', { file });
  }
  if (format > FORMAT) {
    throw new InputError(
      `This file is in format ${format}, and Meniscus ${VERSION} reads up to format ${FORMAT}.`,
      'Install a newer Meniscus.',
      { file },
    );
  }
}
