import { symmetricEigen } from '../../linalg/dense/eigen.ts';
import { columnOf, fromFunction, zeros } from '../../linalg/dense/matrix.ts';
import { rowGram } from '../../linalg/dense/product.ts';
import type { Matrix } from '../../linalg/types.ts';
import { requireBetween } from '../problem.ts';
import { linearizedFactor, refuseLargeFactor } from './linearized-factor.ts';
import { refuteCompletelyPositive } from './refute.ts';
import { diagonalScales, divideByScales, principalPart, symmetricCopy } from './symmetric.ts';

/** The most signals for the two slow searches. Beyond it, only the first factor search runs. */
const THOROUGH_LIMIT = 20;

/** The most groups of signals, each with all its pairs known, to search for a witness. */
const GROUP_LIMIT = 200;

/** Faces that the search for a witness may visit, at worst, in all groups together. */
const FACE_BUDGET = 1e8;

export type Realizability =
  | {
      /** `undecided` proves nothing either way. The factor then gives a realizable matrix nearby. */
      verdict: 'realizable' | 'undecided';
      /** X >= 0, with a row for each signal. Its columns are states that have these moments. */
      factor: Matrix;
      /** X X', which also fills the unknown entries in one of many possible ways. */
      completed: Matrix;
      /** The relative misfit of the known entries, with the matrix scaled to unit diagonal. */
      error: number;
    }
  | {
      verdict: 'refuted';
      reason: 'negative-entry' | 'negative-eigenvalue' | 'copositive-witness';
      /**
       * W, with s'Ws >= 0 for every s >= 0, though the sum of W_ij B_ij is negative. Real signals
       * would make that sum the mean of s'Ws. It is zero wherever B is unknown.
       */
      witness: Matrix;
    };

type Refutation = Extract<Realizability, { verdict: 'refuted' }>;

/**
 * Whether B can be the second moments <s_i s_j> of signals that are never negative, which is to say
 * completely positive. NaN marks a pair that was not measured. Either firm verdict comes with a
 * certificate that can be checked; `realizable` means to within `tolerance`.
 */
export function certifyMoments(moments: Matrix, { tolerance = 1e-9 } = {}): Realizability {
  requireBetween(tolerance, 'tolerance', 0, 1);
  const matrix = symmetricCopy(moments, 'moments', { gaps: true });
  refuseLargeFactor(matrix, 'cholesky');
  const scales = diagonalScales(matrix);
  const scaled = divideByScales(matrix, scales);
  const groups = knownGroups(scaled);

  const refute = (test: (part: Matrix) => Refutation | undefined): Refutation | undefined => {
    for (const group of groups) {
      const found = test(principalPart(scaled, group));
      if (found)
        return {
          ...found,
          witness: divideByScales(embed(found.witness, group, matrix.rows), scales),
        };
    }
    return undefined;
  };

  const plain = refute((part) => plainRefutation(part, tolerance));
  if (plain) return plain;

  let best = linearizedFactor(matrix, { tolerance });
  if (best.status !== 'converged') {
    const subtle = refute((part) => copositiveRefutation(part, FACE_BUDGET / groups.length));
    if (subtle) return subtle;
    if (matrix.rows <= THOROUGH_LIMIT) {
      const second = linearizedFactor(matrix, { tolerance, start: 'central', rotations: 1 });
      if (second.objective < best.objective) best = second;
    }
  }
  const verdict = best.status === 'converged' ? 'realizable' : 'undecided';
  return {
    verdict,
    factor: best.solution,
    completed: rowGram(best.solution),
    error: best.objective,
  };
}

/** A completely positive matrix has no negative entry and no negative eigenvalue. */
function plainRefutation(part: Matrix, tolerance: number): Refutation | undefined {
  const n = part.rows;
  if (part.data.some((entry) => entry < -tolerance)) {
    const witness = { ...part, data: part.data.map((entry) => (entry < -tolerance ? 1 : 0)) };
    return { verdict: 'refuted', reason: 'negative-entry', witness };
  }
  const { values, vectors } = symmetricEigen(part);
  if (values[0] >= -tolerance * values[n - 1]) return undefined;
  const mode = columnOf(vectors, 0);
  return {
    verdict: 'refuted',
    reason: 'negative-eigenvalue',
    witness: fromFunction(n, n, (i, j) => mode[i] * mode[j]),
  };
}

/** Up to four signals, the plain tests already decide. */
function copositiveRefutation(part: Matrix, faces: number): Refutation | undefined {
  if (part.rows < 5 || part.rows > THOROUGH_LIMIT) return undefined;
  const { status, solution } = refuteCompletelyPositive(part, {
    maxIterations: Math.ceil(faces / 2 ** part.rows),
  });
  return status === 'converged'
    ? { verdict: 'refuted', reason: 'copositive-witness', witness: solution }
    : undefined;
}

/** The maximal groups of signals in which every pair is known, by Bron and Kerbosch's search. */
function knownGroups({ rows: n, data }: Matrix): number[][] {
  const groups: number[][] = [];
  const linked = (i: number, j: number): boolean => i !== j && !Number.isNaN(data[i * n + j]);

  const extend = (group: number[], open: number[], closed: number[]): void => {
    const pivot = closed[0] ?? open[0];
    if (pivot === undefined) groups.push(group);
    const done: number[] = [];
    for (const next of open.filter((i) => !linked(pivot, i))) {
      if (groups.length >= GROUP_LIMIT) return;
      const joins = (i: number): boolean => linked(next, i);
      extend(
        [...group, next],
        open.filter((i) => joins(i) && !done.includes(i)),
        [...closed, ...done].filter(joins),
      );
      done.push(next);
    }
  };
  extend(
    [],
    Array.from({ length: n }, (_, i) => i),
    [],
  );
  return groups;
}

function embed(part: Matrix, indices: number[], size: number): Matrix {
  const whole = zeros(size, size);
  for (const [a, i] of indices.entries()) {
    for (const [b, j] of indices.entries()) whole.data[i * size + j] = part.data[a * part.rows + b];
  }
  return whole;
}
