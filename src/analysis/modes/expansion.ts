import { fromRows, transpose } from '../../linalg/dense/matrix.ts';
import { multiply, rowGram } from '../../linalg/dense/product.ts';
import { pseudoInverse } from '../../linalg/dense/svd.ts';
import type { Matrix } from '../../linalg/types.ts';
import { norm } from '../../linalg/vector.ts';
import { trace } from './correlation.ts';
import type { Exponent } from './exponents.ts';

/**
 * The least-squares fit of the frames by given exponents: frame k is the mean plus the sum over a
 * of histories[a, k] times shape a. An oscillation has two terms, a cosine and then a sine.
 */
export interface Expansion {
  exponents: Exponent[];
  /** The terms of each exponent. */
  terms: number[][];
  /** A row for each term, with zero mean. */
  histories: Matrix;
  /** Shape a is the sum over k of combinations[a, k] times frame k. */
  combinations: Matrix;
  /** The inner products of the histories, of the shapes, and of history a times shape b with the data. */
  historyProducts: Matrix;
  shapeProducts: Matrix;
  dataProducts: Matrix;
  /** The squared norm of the data. */
  total: number;
}

/** The frame at which a mode is largest. Its history is 1 there, and so cannot overflow. */
export function peakFrame({ growth }: Exponent, frames: number): number {
  return growth > 0 ? frames - 1 : 0;
}

/** The values of an exponent's terms at a frame. */
export function termsAt(exponent: Exponent, frame: number, frames: number): number[] {
  const { growth, turn } = exponent;
  const size = Math.exp(growth * (frame - peakFrame(exponent, frames)));
  const cosine = size * Math.cos(turn * frame);
  return turn > 0 && turn < Math.PI ? [cosine, size * Math.sin(turn * frame)] : [cosine];
}

export function expand(correlation: Matrix, exponents: Exponent[]): Expansion {
  const frames = correlation.rows;
  const rows: Float64Array[] = [];
  const terms = exponents.map((exponent) => {
    const values = Array.from({ length: frames }, (_, frame) => termsAt(exponent, frame, frames));
    return values[0].map((_, term) => {
      const mean = values.reduce((sum, each) => sum + each[term], 0) / frames;
      return rows.push(Float64Array.from(values, (each) => each[term] - mean)) - 1;
    });
  });

  const histories = fromRows(rows);
  const lengths = rows.map((row) => norm(row) || 1);
  const perUnit = (matrix: Matrix): Matrix => ({
    ...matrix,
    data: matrix.data.map((entry, at) => entry / lengths[Math.floor(at / frames)]),
  });
  const combinations = perUnit(pseudoInverse(transpose(perUnit(histories)), 1e-5));
  const images = multiply(correlation, combinations, { transposeRight: true });
  return {
    exponents,
    terms,
    histories,
    combinations,
    historyProducts: rowGram(histories),
    shapeProducts: multiply(combinations, images),
    dataProducts: multiply(histories, images),
    total: trace(correlation),
  };
}

/** The squared norm of one exponent's part of the data, as a share of the whole. */
export function energyShare(
  { terms, historyProducts, shapeProducts, total }: Expansion,
  mode: number,
): number {
  const places = terms[mode].flatMap((a) => terms[mode].map((b) => a * historyProducts.rows + b));
  return (
    places.reduce((sum, at) => sum + historyProducts.data[at] * shapeProducts.data[at], 0) / total
  );
}

/** The share of the data's squared norm that the fit leaves. */
export function lossOf({ dataProducts, total }: Expansion): number {
  return Math.max(0, 1 - trace(dataProducts) / total);
}
