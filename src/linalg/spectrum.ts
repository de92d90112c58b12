import { eigen } from './dense/eigen.ts';
import { composeMaps, toDense } from './operator.ts';
import type { LinearMap } from './types.ts';

export interface Spectrum {
  real: Float64Array;
  imaginary: Float64Array;
}

/** All eigenvalues of M^-1 A, by a dense method: the cost is cubic in the size. */
export function spectrumOf(map: LinearMap, preconditioner?: LinearMap): Spectrum {
  const { real, imaginary } = eigen(
    toDense(preconditioner ? composeMaps(preconditioner, map) : map),
  );
  return { real, imaginary };
}

/** The distance of each eigenvalue from a point on the real axis. */
export function distancesFrom({ real, imaginary }: Spectrum, centre: number): Float64Array {
  return real.map((part, k) => Math.hypot(part - centre, imaginary[k]));
}

/** The largest magnitude of an eigenvalue over the smallest. */
export function spreadOf(spectrum: Spectrum): number {
  const sizes = distancesFrom(spectrum, 0);
  return Math.max(...sizes) / Math.min(...sizes);
}
