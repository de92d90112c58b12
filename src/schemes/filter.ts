import type { FaceOperator } from './face-rows.ts';
import { Intake } from './intake.ts';
import { LineOperators } from './line-operator.ts';
import type { Bundle, Lines } from './lines.ts';

/** Half the filter's order, and so its reach either way. */
const REACH = 5;

/**
 * What the filter (alpha, 1, alpha) g = A f removes, r = f - g, with a row for each node but the last.
 * On eleven nodes, only the tenth difference spares every polynomial up to degree nine, and removing
 * a sawtooth whole fixes its factor. Near a side the stencil slides inwards, which gives the one-sided
 * rows of Gaitonde and Visbal. The end nodes stay as they are. A very short axis gets a lower order.
 */
export function filterRows(
  { cells, periodic }: { cells: number; periodic: boolean },
  alpha: number,
): FaceOperator {
  const reach = periodic ? REACH : Math.min(REACH, Math.floor(cells / 2));
  const difference = [(1 - 2 * alpha) / 4 ** reach];
  for (let k = 0; k < 2 * reach; k++) difference.push((-difference[k] * (2 * reach - k)) / (k + 1));

  return (node) => {
    if (node === 0 && !periodic) return { lower: 0, upper: 0, offset: 0, weights: [0] };
    const centred = node - reach;
    const start = periodic ? centred : Math.max(0, Math.min(centred, cells - 2 * reach));
    return {
      lower: alpha,
      upper: periodic || node < cells - 1 ? alpha : 0,
      offset: start - node,
      weights: difference.map((weight) => (-1) ** (node - start) * weight),
    };
  };
}

/** The tenth-order compact filter of one field along an axis. */
export class Filter {
  private readonly operator: LineOperators;
  private readonly intake: Intake;
  private readonly removed: Bundle;

  constructor(
    private readonly lines: Lines,
    alpha: number,
  ) {
    const nodes = lines.bundle(1);
    this.intake = new Intake(lines, [nodes], REACH);
    this.removed = lines.bundle(1);
    this.operator = new LineOperators(lines, [
      { operator: filterRows(lines.axis, alpha), input: nodes, output: this.removed },
    ]);
  }

  /** result += what the filter would remove from the field. */
  addRemovedTo(result: Float64Array, field: Float64Array): void {
    const { lines, intake, removed } = this;
    intake.open([field.byteOffset]);
    for (const batch of lines.batches) {
      intake.load(batch);
      this.operator.apply();
      lines.scatter(removed, 0, result.byteOffset, batch);
    }
  }
}
