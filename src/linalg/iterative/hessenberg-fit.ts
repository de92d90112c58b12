/** The least-squares problem min |e1 - H y|, kept triangular by Givens rotations as H grows. */
export class HessenbergFit {
  private readonly columns: number[][] = [];
  private readonly rotations: { cosine: number; sine: number }[] = [];
  private readonly target = [1];

  get residual(): number {
    return Math.abs(this.target[this.columns.length]);
  }

  /** Returns false, and adds nothing, if the column depends on those before it. */
  append(column: number[]): boolean {
    const last = this.columns.length;
    const size = Math.hypot(...column);
    this.rotations.forEach(({ cosine, sine }, k) => {
      const upper = cosine * column[k] + sine * column[k + 1];
      column[k + 1] = cosine * column[k + 1] - sine * column[k];
      column[k] = upper;
    });
    const pivot = Math.hypot(column[last], column[last + 1]);
    if (Number.isFinite(size) && pivot <= 1e-14 * size) return false;

    const [cosine, sine] = [column[last] / pivot, column[last + 1] / pivot];
    column[last] = pivot;
    this.columns.push(column);
    this.rotations.push({ cosine, sine });
    this.target.push(-sine * this.target[last]);
    this.target[last] *= cosine;
    return true;
  }

  /** The residual's parts along the basis, which come from undoing the rotations. */
  residualParts(): number[] {
    const parts = new Array<number>(this.target.length);
    let rest = this.target[this.columns.length];
    for (let k = this.columns.length - 1; k >= 0; k--) {
      parts[k + 1] = this.rotations[k].cosine * rest;
      rest *= -this.rotations[k].sine;
    }
    parts[0] = rest;
    return parts;
  }

  solve(): number[] {
    const weights = this.target.slice(0, -1);
    for (let k = weights.length - 1; k >= 0; k--) {
      weights[k] /= this.columns[k][k];
      for (let i = 0; i < k; i++) weights[i] -= this.columns[k][i] * weights[k];
    }
    return weights;
  }
}
