import { fromColumns, multiplyTransposeVector } from '../../linalg/dense/matrix.ts';
import { svd } from '../../linalg/dense/svd.ts';
import type { Matrix } from '../../linalg/types.ts';
import { norm } from '../../linalg/vector.ts';

/** Predictions of some measurements from some parameters. */
export interface Model {
  names: string[];
  observed: Float64Array;
  /** One value for each measurement. NaN says that these parameters cannot be used. */
  predict(parameters: Float64Array): Float64Array;
  /** The relative error of a prediction. Default rounding. */
  precision?: number;
  /** The parameters that must stay positive. They are varied by factors. */
  positive?: boolean[];
}

/** The model's slopes at a point, in variables that are the logarithms of positive parameters. */
export interface Sensitivity {
  x: Float64Array;
  residual: Float64Array;
  jacobian: Matrix;
  /** The change of each variable that moves the predictions by a unit length; 0 if none does. */
  units: Float64Array;
  /** The singular values of the Jacobian in those units, and its right vectors as columns. */
  strengths: Float64Array;
  directions: Matrix;
  /** The number of directions that the data fixes. */
  rank: number;
  /** The length of the part of the residual that a change of parameters could remove. */
  removable: number;
}

const ROUNDING = 1e-15;
const MOST_RETRIES = 6;

/** A model's residuals and slopes, each computed once for a point. */
export class Misfit {
  readonly precision: number;
  readonly dataSize: number;
  readonly start: Float64Array;
  evaluations = 0;
  /** The slopes that were asked for last. */
  slopes?: Sensitivity;
  private latest?: { x: Float64Array; residual: Float64Array };

  constructor(
    readonly model: Model,
    start: Float64Array,
    /** The weakest direction that counts, beside the strongest. Default 100 errors of a slope. */
    private readonly weakest = 100 * (model.precision ?? ROUNDING) ** (2 / 3),
  ) {
    this.precision = model.precision ?? ROUNDING;
    this.dataSize = norm(model.observed);
    this.start = start.map((value, j) => (model.positive?.[j] ? Math.log(value) : value));
  }

  parametersAt(x: Float64Array): Float64Array {
    return x.map((value, j) => (this.model.positive?.[j] ? Math.exp(value) : value));
  }

  residualAt(x: Float64Array): Float64Array {
    const known = [this.slopes, this.latest].find((entry) => entry && isSame(entry.x, x));
    if (known) return known.residual;
    const { observed } = this.model;
    const residual = this.model
      .predict(this.parametersAt(x))
      .map((value, i) => value - observed[i]);
    this.evaluations++;
    this.latest = { x: x.slice(), residual };
    return residual;
  }

  sensitivityAt(x: Float64Array): Sensitivity {
    if (this.slopes && isSame(this.slopes.x, x)) return this.slopes;
    const residual = this.residualAt(x);
    const columns = Array.from(x, (_, j) => this.slopeAlong(x, j, residual));
    const units = Float64Array.from(columns, (column) => 1 / (norm(column) || Infinity));
    // Rows of zeros give a wide matrix its full set of right vectors.
    const scaled = columns.map((column, j) => {
      const padded = new Float64Array(Math.max(column.length, x.length));
      padded.set(column.map((slope) => slope * units[j]));
      return padded;
    });
    const { u, values, v } = svd(fromColumns(scaled));
    const rank = values.filter((value) => value > this.weakest * values[0]).length;
    const rows = {
      ...u,
      rows: residual.length,
      data: u.data.subarray(0, residual.length * u.columns),
    };
    const removable = norm(multiplyTransposeVector(rows, residual).subarray(0, rank));
    const jacobian = fromColumns(columns);
    this.slopes = {
      x: x.slice(),
      residual,
      jacobian,
      units,
      strengths: values,
      directions: v,
      rank,
      removable,
    };
    return this.slopes;
  }

  /**
   * A central difference, or a one-sided one where the model fails on the other side. A variable's
   * size is a poor guide to its scale, so the step shrinks while the model bends within it, and
   * grows while its effect is lost in rounding.
   */
  private slopeAlong(x: Float64Array, j: number, residual: Float64Array): Float64Array {
    const fraction = Math.cbrt(this.precision);
    const isLogarithm = this.model.positive?.[j];
    const faint = Math.sqrt(this.precision) * this.dataSize;
    let step =
      fraction * (isLogarithm ? 1 : Math.max(Math.abs(x[j]), Math.abs(this.start[j]) || 1));
    let hasShrunk = false;

    for (let attempt = 0; ; attempt++) {
      const [before, after] = [-1, 1].map((side) => {
        const moved = x.with(j, x[j] + side * step);
        const values = this.residualAt(moved);
        return Number.isFinite(norm(values))
          ? { at: moved[j], values }
          : { at: x[j], values: residual };
      });
      const change = after.values.map((value, i) => value - before.values[i]);
      const bend = norm(residual.map((value, i) => after.values[i] - 2 * value + before.values[i]));
      const mayRetry = !isLogarithm && attempt < MOST_RETRIES;
      if (mayRetry && bend > Math.max(10 * fraction * norm(change), faint / 100)) {
        step /= 30;
        hasShrunk = true;
      } else if (mayRetry && !hasShrunk && norm(change) < faint) {
        step *= 300;
      } else {
        const isNoise = !(norm(change) > 2 * this.precision * this.dataSize);
        return isNoise ? change.fill(0) : change.map((value) => value / (after.at - before.at));
      }
    }
  }
}

function isSame(a: Float64Array, b: Float64Array): boolean {
  return a.every((value, j) => value === b[j]);
}
