import { convectionScheme, type SchemeName } from './convection.ts';
import { scaledRow } from './face-rows.ts';
import { Intake } from './intake.ts';
import { LineOperators } from './line-operator.ts';
import type { Bundle, Lines } from './lines.ts';

/** A convection scheme's first derivative of one field along an axis, without its dissipation. */
export class Derivative {
  private readonly depth: number;
  private readonly operators: LineOperators;
  private readonly intake: Intake;
  private readonly nodes: Bundle;
  private readonly jumps: Bundle;

  private readonly corrections: Bundle[];

  constructor(
    private readonly lines: Lines,
    name: SchemeName,
  ) {
    const { first, second, upwind, depth } = convectionScheme(name, lines.axis);
    const parts = upwind ? [first, (face: number) => scaledRow(second(face), -1)] : [first];
    this.depth = depth;

    this.nodes = lines.bundle(1);
    this.intake = new Intake(lines, [this.nodes], depth);
    this.jumps = lines.bundle(1);

    this.corrections = [lines.bundle(1), lines.bundle(1), lines.bundle(1)];
    this.operators = new LineOperators(
      lines,
      parts.map((operator, part) => ({
        operator,
        input: this.jumps,
        output: this.corrections[part],
      })),
    );
  }

  /** The sum over this worker's faces of the field's squared jump. */
  squaredJumps(field: Float64Array): number {
    const { lines, nodes, jumps } = this;
    const faces = lines.faceCount(1) + lines.firstFace(1);
    let sum = 0;
    this.intake.open([field.byteOffset]);
    for (const batch of lines.batches) {
      this.intake.load(batch);
      lines.difference(jumps, nodes, 1);
      sum += lines.arena.kernels.sumSquares(jumps.address, jumps.pitch, faces, batch.lines);
    }
    return sum;
  }

  /** result += scale d(field)/dx */
  addTo(result: Float64Array, scale: number, field: Float64Array): void {
    const { lines, nodes, jumps, corrections, operators, depth } = this;
    this.intake.open([field.byteOffset]);
    for (const batch of lines.batches) {
      this.intake.load(batch);
      lines.difference(jumps, nodes, depth);
      operators.apply();
      lines.balance(nodes, scale, jumps, corrections[0], corrections[1], corrections[2]);
      lines.scatter(nodes, 0, result.byteOffset, batch);
    }
  }
}
