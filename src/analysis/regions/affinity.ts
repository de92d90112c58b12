import { applySparse, applySparseTranspose, buildSparse } from '../../linalg/sparse.ts';
import type { Operator, SparseMatrix } from '../../linalg/types.ts';
import type { Grid } from '../edges.ts';
import { wrapped } from '../periodic.ts';

/**
 * How much each tracer (a row) is at each corner of a coarse lattice of boxes at each look (a
 * column). A tracer shares itself linearly among the corners of its box.
 */
export function occupancy(grid: Grid, looks: Float64Array[], boxes: number[]): SparseMatrix {
  const dimensions = boxes.length;
  const corners = boxes.reduce((count, along) => count * (along + 1), 1);
  const tracers = looks[0].length / dimensions;

  return buildSparse(tracers, corners * looks.length, (add) => {
    const spread = (
      tracer: number,
      points: Float64Array,
      axis: number,
      column: number,
      weight: number,
    ): void => {
      if (axis === dimensions) {
        if (weight > 0) add(tracer, column, weight);
        return;
      }
      const nodes = grid.coordinates[axis];
      const x = wrapped(grid, axis, points[tracer * dimensions + axis]);
      const place = (boxes[axis] * (x - nodes[0])) / (nodes[nodes.length - 1] - nodes[0]);
      const box = Math.min(Math.max(Math.floor(place), 0), boxes[axis] - 1);
      const share = Math.min(Math.max(place - box, 0), 1);
      const next = grid.periodic[axis] ? (box + 1) % boxes[axis] : box + 1;
      const base = column * (boxes[axis] + 1);
      spread(tracer, points, axis + 1, base + box, weight * (1 - share));
      spread(tracer, points, axis + 1, base + next, weight * share);
    };
    for (let tracer = 0; tracer < tracers; tracer++) {
      for (const [look, points] of looks.entries()) spread(tracer, points, 0, look, 1);
    }
  });
}

/**
 * H H' for the occupancy H, divided on both sides by the roots of its row and column sums. It is
 * completely positive, and similar to the chances of a walk that goes from a tracer to one that was
 * near it at some look. Its largest eigenvalue is 1, with the eigenvector `roots`.
 */
export function affinity(presence: SparseMatrix): { operator: Operator; roots: Float64Array } {
  const { rows, columns, rowStart, columnIndex, values } = presence;
  const [stays, crowds] = [new Float64Array(rows), new Float64Array(columns)];
  applySparse(
    presence,
    crowds.map(() => 1),
    stays,
  );
  applySparseTranspose(
    presence,
    stays.map(() => 1),
    crowds,
  );

  const scaled = { ...presence, values: new Float64Array(values.length) };
  for (let row = 0; row < rows; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      scaled.values[at] = values[at] / Math.sqrt(stays[row] * crowds[columnIndex[at]]);
    }
  }
  const between = new Float64Array(columns);
  const apply = (x: Float64Array, result: Float64Array): void => {
    applySparseTranspose(scaled, x, between);
    applySparse(scaled, between, result);
  };
  return { operator: { rows, columns: rows, apply }, roots: stays.map(Math.sqrt) };
}
