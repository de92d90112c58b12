import { InputError } from '../errors.ts';

export interface SizeCheck {
  /** The subject of the sentence, such as `The moment matrix of order 3 in 20 variables`. */
  what: string;
  size: number;
  limit: number;
  /** What is counted, such as `rows`. */
  unit: string;
  remedy: string;
}

/** Refuses work that would not end, before any of it is allocated. */
export function refuseLarge({ what, size, limit, unit, remedy }: SizeCheck): void {
  if (size <= limit) return;
  const shown =
    size < 1e15 ? String(size) : Number.isFinite(size) ? size.toExponential(2) : 'over 1e308';
  throw new InputError(`${what} has ${shown} ${unit}, and the limit is ${limit}.`, remedy);
}
