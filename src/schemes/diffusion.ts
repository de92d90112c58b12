// Compact second derivatives in conservative form: operators that turn the jumps of u across faces
// into a flux whose differences, over the nodes' lengths, are u_xx to sixth order.
import { type Axis, gapAfter } from '../grid/grid.ts';
import { WALL_WEIGHTS } from '../grid/quadrature.ts';
import {
  closedOperator,
  type FaceOperator,
  type FaceRow,
  fitWeights,
  scaledRow,
  wallRow,
} from './face-rows.ts';

/** 2 S[-1] + 11 S + 2 S[1] = 12 d^2 u + (3/4) (u[-2] - 2 u + u[2]), summed once. */
const SECOND_DERIVATIVE: FaceRow = {
  lower: 2 / 11,
  upper: 2 / 11,
  offset: -1,
  weights: [3 / 44, 54 / 44, 3 / 44],
};

/** Lele's staggered derivative. It undoes the average over a cell; twice over, it is the row above. */
const STAGGERED: FaceRow = {
  lower: 9 / 62,
  upper: 9 / 62,
  offset: -1,
  weights: [17 / 186, 206 / 186, 17 / 186],
};

const cellMean = (face: number, degree: number): number =>
  ((face + 1) ** (degree + 1) - face ** (degree + 1)) / (degree + 1);

const midValue = (face: number, degree: number): number => (face + 0.5) ** degree;

/** The flux on a face near a wall that makes the derivative of s^degree exact on the nodes before it. */
function wallFlux(face: number, degree: number): number {
  if (degree === 0) return 1;
  return WALL_WEIGHTS.slice(0, face + 1).reduce(
    (sum, weight, node) => sum + weight * degree * node ** (degree - 1),
    0,
  );
}

function wallFluxRows(moment: (face: number, degree: number) => number): FaceRow[] {
  return [4, 4, 5].map((count, face) =>
    wallRow(
      face,
      fitWeights(count, moment, (degree) => wallFlux(face, degree)),
    ),
  );
}

const WALL_SLOPE = wallRow(
  0,
  fitWeights(5, cellMean, (degree) => midValue(0, degree)),
);
const WALL_FLUX_FROM_JUMPS = wallFluxRows(cellMean);
const WALL_FLUX_FROM_SLOPES = wallFluxRows(midValue);

/** Slopes in the middle of each of five cells, from the jumps across them. */
const SLOPES = [0, 1, 2, 3, 4].map((face) =>
  fitWeights(5, cellMean, (degree) => midValue(face, degree)),
);

/** dx/ds on a face, where s counts cells. */
function faceMetric(axis: Axis, face: number): number {
  const start = axis.periodic ? face - 2 : Math.max(0, Math.min(face - 2, axis.cells - 5));
  const metric = SLOPES[face - start].reduce(
    (sum, weight, k) => sum + weight * gapAfter(axis, start + k),
    0,
  );
  // A grid too coarse for its stretching has no smooth metric.
  return Math.max(metric, gapAfter(axis, face) / 2);
}

/** The operators to apply in turn. A mapped axis needs two, with the metric between them. */
export function diffusionScheme(axis: Axis): FaceOperator[] {
  if (axis.uniform) {
    const flux = closedOperator(axis, SECOND_DERIVATIVE, WALL_FLUX_FROM_JUMPS);
    const cell = (axis.nodes[axis.cells] - axis.nodes[0]) / axis.cells;
    return [(face) => scaledRow(flux(face), 1 / cell)];
  }
  const flux = closedOperator(axis, STAGGERED, WALL_FLUX_FROM_SLOPES);
  const mappedFlux = (face: number): FaceRow => {
    const row = flux(face);
    return {
      ...row,
      weights: row.weights.map((weight, k) => weight / faceMetric(axis, face + row.offset + k)),
    };
  };
  return [closedOperator(axis, STAGGERED, [WALL_SLOPE]), mappedFlux];
}

/** The second-order flux, which reads nothing beyond its own face and so nothing inside a body. */
export function localDiffusionScheme(axis: Axis): FaceOperator[] {
  const wall = [0, 1].map((face) =>
    wallRow(
      face,
      fitWeights(2, cellMean, (degree) => wallFlux(face, degree)),
    ),
  );
  const flux = closedOperator(axis, { lower: 0, upper: 0, offset: 0, weights: [1] }, wall);
  return [
    (face) => {
      const row = flux(face);
      return {
        ...row,
        weights: row.weights.map((weight, k) => weight / gapAfter(axis, face + row.offset + k)),
      };
    },
  ];
}
