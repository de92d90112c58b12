/**
 * One equation of a compact operator. Face f lies between nodes f and f + 1, and
 *   lower out[f - 1] + out[f] + upper out[f + 1] = sum of weights[k] in[f + offset + k].
 */
export interface FaceRow {
  lower: number;
  upper: number;
  offset: number;
  weights: number[];
}

/** An operator from values on the faces of an axis to values on its faces, row by row. */
export type FaceOperator = (face: number) => FaceRow;

/** An explicit row that reads from the first face onwards. */
export function wallRow(face: number, weights: number[]): FaceRow {
  return { lower: 0, upper: 0, offset: -face, weights };
}

export function scaledRow(row: FaceRow, factor: number): FaceRow {
  return { ...row, weights: row.weights.map((weight) => factor * weight) };
}

/** The row as seen from the other end of the axis. */
export function mirroredRow({ lower, upper, offset, weights }: FaceRow): FaceRow {
  return {
    lower: upper,
    upper: lower,
    offset: 1 - offset - weights.length,
    weights: weights.toReversed(),
  };
}

/** `inner` everywhere but on the faces nearest the walls. The rows of `end` are given unmirrored. */
export function closedOperator(
  axis: { cells: number; periodic: boolean },
  inner: FaceRow,
  start: FaceRow[],
  end: FaceRow[] = start,
): FaceOperator {
  if (axis.periodic) return () => inner;
  return (face) => {
    const fromEnd = axis.cells - 1 - face;
    if (face < start.length) return start[face];
    return fromEnd < end.length ? mirroredRow(end[fromEnd]) : inner;
  };
}

/** The weights w with sum_k w[k] moment(k, m) = target(m) for every degree m below `count`. */
export function fitWeights(
  count: number,
  moment: (input: number, degree: number) => number,
  target: (degree: number) => number,
): number[] {
  const rows = Array.from({ length: count }, (_, degree) => [
    ...Array.from({ length: count }, (_, input) => moment(input, degree)),
    target(degree),
  ]);
  return solveAugmented(rows).map((row) => row[0]);
}

/** Gauss-Jordan elimination of the rows [A | B], which it overwrites. Returns the rows of A^-1 B. */
export function solveAugmented(rows: number[][]): number[][] {
  const count = rows.length;
  for (let column = 0; column < count; column++) {
    let best = column;
    for (let row = column + 1; row < count; row++) {
      if (Math.abs(rows[row][column]) > Math.abs(rows[best][column])) best = row;
    }
    const pivot = rows[best].map((entry, _, row) => entry / row[column]);
    rows[best] = rows[column];
    rows[column] = pivot;
    for (const row of rows) {
      const factor = row[column];
      if (row === pivot || factor === 0) continue;
      for (let k = column; k < row.length; k++) row[k] -= factor * pivot[k];
    }
  }
  return rows.map((row) => row.slice(count));
}
