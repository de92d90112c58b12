import type { LoadedCase } from '../case/load.ts';

/** The field that a case asks to have drawn, or else its second fluid or its first scalar. */
export function requestedField({ output, problem }: LoadedCase): string {
  return output.field ?? (problem.phase ? 'phase' : (problem.scalars[0]?.name ?? 'speed'));
}
