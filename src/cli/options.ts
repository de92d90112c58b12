import { InvalidArgumentError } from 'commander';

// Parsers for the values of flags: `.option('--points <n>', 'help', wholeNumber(2), 101)`.

export function finiteNumber(text: string): number {
  const value = text.trim() === '' ? Number.NaN : Number(text.replace('\u2212', '-'));
  if (!Number.isFinite(value)) throw new InvalidArgumentError('Give a number, such as 0.5.');
  return value;
}

export function positiveNumber(text: string): number {
  const value = finiteNumber(text);
  if (value <= 0) throw new InvalidArgumentError('Give a number above 0.');
  return value;
}

export function wholeNumber(least: number, most = 1e9): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function numberList(text: string): number[] {
  try {
    return text.split(',').map(finiteNumber);
  } catch {
    throw new InvalidArgumentError('Give numbers with commas between them, such as 0.5,1.');
  }
}

/** Names with commas between them, gathered over repeated flags. */
export function nameList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((name) => name.trim())];
}

/** Gathers the values of a flag that may be given several times. */
export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** The option that every command with a case takes: `.option(...SET_OPTION)`. */
export const SET_OPTION = [
  '--set <key.path=value>',
  'change a key of the case; may be repeated',
  repeated,
] as const;

export const CASE_ARGUMENT = ['<case>', 'a case file, or the name of a bundled case'] as const;
