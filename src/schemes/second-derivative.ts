import { diffusionScheme } from './diffusion.ts';
import { Intake } from './intake.ts';
import { LineOperators } from './line-operator.ts';
import type { Bundle, Lines } from './lines.ts';

const DEPTH = 2;

/** The sixth-order compact second derivative of one field along an axis, with no flux at a side. */
export class SecondDerivative {
  private readonly operators: LineOperators[];
  private readonly intake: Intake;
  private readonly nodes: Bundle;
  private readonly zeros: Bundle;
  /** The jumps, then the result of each operator. */
  private readonly stages: Bundle[];

  constructor(private readonly lines: Lines) {
    const scheme = diffusionScheme(lines.axis);
    this.nodes = lines.bundle(1);
    this.intake = new Intake(lines, [this.nodes], DEPTH);
    this.zeros = lines.bundle(1);
    this.stages = [lines.bundle(1), ...scheme.map(() => lines.bundle(1))];
    this.operators = scheme.map(
      (operator, stage) =>
        new LineOperators(lines, [
          { operator, input: this.stages[stage], output: this.stages[stage + 1] },
        ]),
    );
  }

  addTo(result: Float64Array, field: Float64Array): void {
    const { lines, nodes, zeros, stages, operators } = this;
    this.intake.open([field.byteOffset]);
    for (const batch of lines.batches) {
      this.intake.load(batch);
      lines.difference(stages[0], nodes, DEPTH);
      for (const stage of operators) stage.apply();
      lines.balance(nodes, 1, zeros, stages[operators.length], zeros, zeros);
      lines.scatter(nodes, 0, result.byteOffset, batch);
    }
  }
}
