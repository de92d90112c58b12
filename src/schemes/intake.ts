import type { Batch, Bundle, Lines } from './lines.ts';

/**
 * Fills the columns of some bundles from fields, batch by batch, with `depth` rows beyond each open
 * end. One exchange brings the neighbouring workers' planes for all the batches.
 */
export class Intake {
  /** By column: its place, and the address of its field. */
  private readonly columns: { bundle: Bundle; column: number; field: number }[];
  /** The bytes of `depth` planes of one field. */
  private readonly edge: number;
  /** To the previous worker and the next, then from them. */
  private readonly messages: Uint8Array[] = [];

  constructor(
    private readonly lines: Lines,
    private readonly bundles: Bundle[],
    private readonly depth: number,
  ) {
    const { arena, axis, width } = lines;
    this.columns = bundles.flatMap((bundle) =>
      Array.from({ length: bundle.pitch / width }, (_, column) => ({ bundle, column, field: 0 })),
    );
    this.edge = 8 * depth * axis.step;
    const bytes = this.columns.length * this.edge;
    while (axis.team.size > 1 && this.messages.length < 4) {
      // A strip of lines may reach a little beyond the last plane.
      const { buffer, byteOffset } = arena.doubles(bytes / 8 + 8);
      this.messages.push(new Uint8Array(buffer, byteOffset, bytes));
    }
  }

  /** Takes the address of a field for each column. All workers call it together. */
  open(fields: number[]): void {
    const { columns, edge, messages } = this;
    const { team, owned, step } = this.lines.axis;
    for (let index = 0; index < columns.length; index++) columns[index].field = fields[index];
    if (team.size === 1) return;

    const [toPrevious, toNext, fromPrevious, fromNext] = messages;
    for (const [index, field] of fields.entries()) {
      const last = field + 8 * owned * step - edge;
      toPrevious.set(new Uint8Array(toNext.buffer, field, edge), index * edge);
      toNext.set(new Uint8Array(toNext.buffer, last, edge), index * edge);
    }
    team.exchange(toPrevious, toNext, fromPrevious, fromNext);
  }

  load(batch: Batch): void {
    const { lines, columns, depth, messages } = this;
    const { owned, periodic } = lines.axis;
    for (let index = 0; index < columns.length; index++) {
      const { bundle, column, field } = columns[index];
      lines.gather(bundle, column, field, batch, 0, owned);
      if (messages.length === 0) continue;
      const edge = index * this.edge;
      lines.gather(bundle, column, messages[2].byteOffset + edge, batch, -depth, depth);
      lines.gather(bundle, column, messages[3].byteOffset + edge, batch, owned, depth);
    }
    if (!periodic || messages.length > 0) return;
    for (const { address, pitch } of this.bundles)
      lines.arena.kernels.wrapRows(address, pitch, owned, depth);
  }
}
