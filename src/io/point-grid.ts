import { InputError } from '../errors.ts';
import type { DataTable } from './table.ts';

export interface PointGrid {
  coordinates: Float64Array[];
  /** The node of each row, with x varying fastest. */
  nodes: Int32Array;
  size: number;
}

/** The rectilinear grid on which a table's points lie, in any order and with some left out. */
export function gridOfPoints(table: DataTable, positions: Float64Array[]): PointGrid {
  const { file, lines } = table;
  const unplaced = lines.findIndex((_, row) => positions.some((axis) => Number.isNaN(axis[row])));
  if (unplaced >= 0) {
    throw new InputError('This row has no position.', 'Complete or remove it.', {
      file,
      line: lines[unplaced],
    });
  }

  const axes = positions.map(distinctLevels);
  const counts = axes.map((axis) => axis.levels.length);
  const size = counts.reduce((product, count) => product * count, 1);
  if (Math.min(...counts) < 2 || size > 5 * lines.length) {
    throw new InputError(
      `These ${lines.length} points do not fill a grid: their coordinates take ${counts.join(' by ')} values.`,
      'Give points in rows and columns along the axes. Interpolate scattered points first.',
      { file },
    );
  }

  const rowAt = new Int32Array(size).fill(-1);
  const nodes = Int32Array.from(lines, (line, row) => {
    const node = axes.reduceRight((at, axis, a) => at * counts[a] + axis.index[row], 0);
    if (rowAt[node] >= 0) {
      throw new InputError(
        `This point is also on line ${lines[rowAt[node]]}.`,
        'Give each point once, and each instant a file of its own.',
        { file, line },
      );
    }
    rowAt[node] = row;
    return node;
  });
  return { coordinates: axes.map((axis) => evenOut(axis.levels)), nodes, size };
}

function distinctLevels(values: Float64Array): { levels: number[]; index: Int32Array } {
  const sorted = Float64Array.from(new Set(values)).sort();
  const resolution = 1e-7 * (sorted[sorted.length - 1] - sorted[0]);
  const levels: number[] = [];
  const levelOf = new Map<number, number>();
  for (const value of sorted) {
    if (!(value - levels[levels.length - 1] <= resolution)) levels.push(value);
    levelOf.set(value, levels.length - 1);
  }
  return { levels, index: Int32Array.from(values, (value) => levelOf.get(value) ?? 0) };
}

/** Exports round their coordinates, and that jitter would show in every derivative. */
function evenOut(levels: number[]): Float64Array {
  const last = levels.length - 1;
  const spacing = (levels[last] - levels[0]) / last;
  const even = levels.map((level, i) => (i === last ? level : levels[0] + i * spacing));
  const jitter = levels.reduce((most, level, i) => Math.max(most, Math.abs(level - even[i])), 0);
  return Float64Array.from(jitter > 1e-9 * spacing && jitter < 0.01 * spacing ? even : levels);
}
