import { InputError } from '../errors.ts';

/** Refuses a misspelt option, which plain JavaScript would let fall through to some branch. */
export function requireChoice(value: string, name: string, choices: readonly string[]): void {
  if (choices.includes(value)) return;
  throw new InputError(`"${value}" is not a choice here.`, `Give one of ${choices.join(', ')}.`, {
    key: name,
  });
}
