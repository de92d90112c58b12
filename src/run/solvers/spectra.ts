import { InputError } from '../../errors.ts';
import { type Spectrum, spectrumOf, spreadOf } from '../../linalg/spectrum.ts';
import { preconditionersOf, type Trial } from './compare.ts';
import type { TestSystem } from './system.ts';

export interface NamedSpectrum extends Spectrum {
  preconditioner: string | null;
  /** The largest magnitude over the smallest. */
  spread: number;
}

/** The eigenvalues of A, and of M^-1 A for each preconditioner that was tried. */
export function findSpectra(system: TestSystem, trials: Trial[]): NamedSpectrum[] {
  const builders = preconditionersOf(system);
  const names = new Set([null, ...trials.map(({ preconditioner }) => preconditioner ?? null)]);
  return [...names].flatMap((name) => {
    try {
      const spectrum = spectrumOf(system.matrix, builders.get(name ?? '')?.(false));
      return { preconditioner: name, spread: spreadOf(spectrum), ...spectrum };
    } catch (error) {
      // The trials already show a preconditioner that has a bad pivot, or overflows.
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}
