/** Scratch vectors that repeated solves share, so that only the first one allocates. */
export class Workspace {
  private readonly vectors: Float64Array[] = [];
  private lent = 0;

  /** A vector of zeros, which is the caller's until the present `scope` ends. */
  take(length: number): Float64Array {
    const at = this.lent++;
    if (this.vectors[at]?.length === length) return this.vectors[at].fill(0);
    this.vectors[at] = new Float64Array(length);
    return this.vectors[at];
  }

  /** Runs `work`, and then takes back the vectors lent meanwhile. Calls may nest. */
  scope<Value>(work: () => Value): Value {
    const lentBefore = this.lent;
    try {
      return work();
    } finally {
      this.lent = lentBefore;
    }
  }

  get bytes(): number {
    return this.vectors.reduce((sum, vector) => sum + vector.byteLength, 0);
  }
}
