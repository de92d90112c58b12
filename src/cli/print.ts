/** The option that every command with results takes: `.option(...JSON_OPTION)`. */
export const JSON_OPTION = ['--json', 'print one JSON document and nothing else'] as const;

/** Prints a result on stdout. */
export function print(text = ''): void {
  process.stdout.write(`${text}\n`);
}

/** Prints progress, a note or a warning on stderr. */
export function note(text: string): void {
  process.stderr.write(`${text}\n`);
}

/** Prints the one JSON document of a command. Typed arrays become lists, and NaN becomes null. */
export function printJson(document: unknown): void {
  const plain = (_key: string, value: unknown): unknown =>
    ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
  print(JSON.stringify(document, plain, 2));
}

/** A word as it would be typed in a shell. */
export function shellWord(word: string): string {
  return /^[\p{L}\p{N}_./:=,+@\\-]+$/u.test(word) ? word : JSON.stringify(word);
}
