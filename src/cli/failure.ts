import { CommanderError } from 'commander';
import { InputError } from '../errors.ts';
import { EXIT } from './exit.ts';
import { note, printJson } from './print.ts';

/** What to do about the refusals of the file system that a user's choice of path can cause. */
const PATH_REMEDIES: Record<string, [fault: string, remedy: string]> = {
  ENOENT: ['There is no such file or folder.', 'Check the path.'],
  EISDIR: ['This is a folder, not a file.', 'Name a file.'],
  ENOTDIR: ['Part of this path is a file, not a folder.', 'Check the path.'],
  EEXIST: ['A file of this name is in the way.', 'Choose another path.'],
  EACCES: ['Permission is denied.', 'Change its permissions or choose another path.'],
  EPERM: ['Permission is denied.', 'Change its permissions or choose another path.'],
  EROFS: ['The disk is read-only.', 'Choose another path.'],
  ENAMETOOLONG: ['The name is too long.', 'Choose a shorter one.'],
};

function asInputError(error: unknown): InputError | undefined {
  if (error instanceof InputError) return error;
  const { code = '', path } = (error ?? {}) as NodeJS.ErrnoException;
  if (!Object.hasOwn(PATH_REMEDIES, code)) return undefined;
  return new InputError(...PATH_REMEDIES[code], { file: path });
}

/** Tells the user why a command failed, without a stack, and returns the exit code. */
export function reportFailure(error: unknown, json: boolean): number {
  if (error instanceof CommanderError) {
    // Commander has printed its help or its complaint.
    if (error.exitCode === 0) return EXIT.success;
    if (json) printJson({ error: { message: error.message.replace(/^error: /, '') } });
    return EXIT.badInput;
  }
  const input = asInputError(error);
  const message = input?.message ?? (error instanceof Error ? error.message : String(error));
  note(`error: ${message}`);
  if (json) {
    printJson({ error: { message, ...input?.place, fault: input?.fault, remedy: input?.remedy } });
  }
  if (input) return EXIT.badInput;

  if (process.env.MENISCUS_DEBUG && error instanceof Error) note(error.stack ?? '');
  return EXIT.fault;
}
