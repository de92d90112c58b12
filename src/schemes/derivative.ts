import { convectionScheme, type SchemeName } from './convection.ts';
import { scaledRow } from './face-rows.ts';
import { LineOperator } from './line-operator.ts';
import type { Bundle, Lines } from './lines.ts';

/** A convection scheme's first derivative of one field along an axis, without its dissipation. */
export class Derivative {
  private readonly depth: number;
  private readonly operators: LineOperator[];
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
    this.operators = parts.map((part) => new LineOperator(lines, part, 1));
    this.nodes = lines.bundle(1);
    this.jumps = lines.bundle(1);

    this.corrections = [lines.bundle(1), lines.bundle(1), lines.bundle(1)];
  }

  /** The sum over this worker's faces of the field's squared jump. */
  squaredJumps(field: Float64Array): number {
    const { lines, nodes, jumps } = this;
    const faces = lines.faceCount(1) + lines.firstFace(1);
    let sum = 0;
    for (const batch of lines.batches) {
      lines.load(nodes, field, batch, 1);
      lines.difference(jumps, nodes, 1);
      sum += lines.arena.kernels.sumSquares(jumps.address, jumps.pitch, faces, batch.lines);
    }
    return sum;
  }

  /** result += scale d(field)/dx */
  addTo(result: Float64Array, scale: number, field: Float64Array): void {
    const { lines, nodes, jumps, corrections, operators, depth } = this;
    for (const batch of lines.batches) {
      lines.load(nodes, field, batch, depth);
      lines.difference(jumps, nodes, depth);
      for (let part = 0; part < operators.length; part++)
        operators[part].apply(jumps, corrections[part]);
      lines.balance(nodes, scale, jumps, corrections[0], corrections[1], corrections[2]);
      lines.scatter(nodes, 0, result.byteOffset, batch);
    }
  }
}
