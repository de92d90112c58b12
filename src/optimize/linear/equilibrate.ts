import { forEachEntry } from '../../linalg/sparse.ts';
import { maxNorm } from '../../linalg/vector.ts';
import type { StandardForm } from './path.ts';

/** The program in new units, with the factors that turn its x, y and objective into the old. */
export interface Equilibrated {
  form: StandardForm;
  variableUnits: Float64Array;
  multiplierUnits: Float64Array;
  objectiveUnit: number;
}

const PASSES = 8;

/**
 * Scales rows and columns towards entries whose geometric mean is 1, so that tolerances mean the
 * same in any units. The costs and values count as a further row and column.
 */
export function equilibrate({ cost, matrix, values }: StandardForm): Equilibrated {
  const { rows, columns } = matrix;
  const rowLogs = new Float64Array(rows + 1);
  const columnLogs = new Float64Array(columns + 1);
  const entries = logEntries({ cost, matrix, values });

  for (let pass = 0; pass < PASSES; pass++) {
    balance(rowLogs, entries.row, columnLogs, entries.column, entries.logs);
    balance(columnLogs, entries.column, rowLogs, entries.row, entries.logs);
  }
  const powerOfTwo = (log: number): number => 2 ** Math.round(log);
  const rowFactors = rowLogs.subarray(0, rows).map(powerOfTwo);
  const columnFactors = columnLogs.subarray(0, columns).map(powerOfTwo);

  const scaled = new Float64Array(matrix.values.length);
  let at = 0;
  forEachEntry(matrix, (i, j, value) => {
    scaled[at++] = rowFactors[i] * value * columnFactors[j];
  });
  const newCost = cost.map((value, j) => value * columnFactors[j]);
  const newValues = values.map((value, i) => value * rowFactors[i]);
  // Without values x = 0 is optimal, and without costs y = 0: a unit of zero makes that exact.
  const [costUnit, valueUnit] = [newCost, newValues].map(typicalSize);

  return {
    form: {
      matrix: { ...matrix, values: scaled },
      cost: newCost.map((value) => value / (costUnit || 1)),
      values: newValues.map((value) => value / (valueUnit || 1)),
    },
    variableUnits: columnFactors.map((factor) => factor * valueUnit),
    multiplierUnits: rowFactors.map((factor) => factor * costUnit),
    objectiveUnit: costUnit * valueUnit,
  };
}

/** The median magnitude of the entries that are not rounding: one far bound sets no unit. */
function typicalSize(vector: Float64Array): number {
  const negligible = 1e-13 * maxNorm(vector);
  const sizes = vector.map(Math.abs).filter((size) => size > negligible);
  return sizes.sort()[(sizes.length - 1) >> 1] ?? 0;
}

interface LogEntries {
  row: number[];
  column: number[];
  logs: number[];
}

function logEntries({ cost, matrix, values }: StandardForm): LogEntries {
  const entries: LogEntries = { row: [], column: [], logs: [] };
  const add = (i: number, j: number, value: number): void => {
    if (value === 0) return;
    entries.row.push(i);
    entries.column.push(j);
    entries.logs.push(Math.log2(Math.abs(value)));
  };
  forEachEntry(matrix, add);
  for (let j = 0; j < cost.length; j++) add(matrix.rows, j, cost[j]);
  for (let i = 0; i < values.length; i++) add(i, matrix.columns, values[i]);
  return entries;
}

/** Entries this many powers of two below the largest of their line count as no smaller. */
const DEEPEST = 12;

/** Sets each line's factor so that the logarithms of its entries have mean zero. */
function balance(
  own: Float64Array,
  ownIndex: number[],
  other: Float64Array,
  otherIndex: number[],
  logs: number[],
): void {
  const largest = own.map(() => -Infinity);
  const counts = new Float64Array(own.length);
  for (let at = 0; at < logs.length; at++) {
    const line = ownIndex[at];
    largest[line] = Math.max(largest[line], logs[at] + other[otherIndex[at]]);
    counts[line]++;
  }
  own.fill(0);
  for (let at = 0; at < logs.length; at++) {
    const line = ownIndex[at];
    own[line] -= Math.max(logs[at] + other[otherIndex[at]], largest[line] - DEEPEST) / counts[line];
  }
}
