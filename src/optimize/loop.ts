import { InputError } from '../errors.ts';
import type { Options, Progress, Status } from './result.ts';

/** What one iteration reports. A status ends the loop. */
export interface Outcome {
  objective: number;
  residuals: Record<string, number>;
  status?: Status;
}

export function requireCount(value: number, name: string, most: number = Infinity): void {
  if (Number.isInteger(value) && value >= 1 && value <= most) return;
  const range = most === Infinity ? 'of 1 or more' : `from 1 to ${most}`;
  throw new InputError(`${value} is out of range.`, `Give a whole number ${range}.`, { key: name });
}

export function requireNonnegative(value: number, name: string): void {
  if (value >= 0 && value < Infinity) return;
  throw new InputError(`${value} is out of range.`, 'Give a number of 0 or more.', { key: name });
}

/** Repeats an iteration until it, the caller's callback or the limit ends the method. */
export function loop(
  options: Options,
  defaultLimit: number,
  iteration: (count: number) => Outcome,
): Progress & { status: Status } {
  const { maxIterations = defaultLimit, tolerance = 0, onProgress } = options;
  requireCount(maxIterations, 'maxIterations');
  requireNonnegative(tolerance, 'tolerance');

  for (let iterations = 1; ; iterations++) {
    const { objective, residuals, status } = iteration(iterations);
    const progress = { iterations, objective, residuals };
    if (status !== 'diverged' && ![objective, ...Object.values(residuals)].every(Number.isFinite)) {
      return { ...progress, status: 'not-finite' };
    }
    const stopped = onProgress?.(progress) === false;
    if (status) return { ...progress, status };
    if (stopped) return { ...progress, status: 'stopped' };
    if (iterations >= maxIterations) return { ...progress, status: 'iteration-limit' };
  }
}
