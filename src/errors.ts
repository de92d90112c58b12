/** Where in the user's input a fault lies. */
export interface Place {
  file?: string;
  line?: number;
  /** A dotted path such as `fluid.viscosity`, a column or a flag. */
  key?: string;
}

/** Input that cannot be used. The command line prints it without a stack and exits with 2. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    /** What is wrong, as a sentence. */
    readonly fault: string,
    /** What to do about it, as a sentence. */
    readonly remedy: string,
    readonly place: Place = {},
  ) {
    const file = place.line === undefined ? place.file : `${place.file ?? 'line'}:${place.line}`;
    super([file, place.key, `${fault} ${remedy}`].filter(Boolean).join(': '));
  }

  /** The same error, with what a caller further out knows about its place. */
  at(place: Place): InputError {
    return new InputError(this.fault, this.remedy, { ...place, ...this.place });
  }
}
