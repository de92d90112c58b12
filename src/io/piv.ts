import { InputError } from '../errors.ts';
import { AXIS_NAMES, type Frame, VELOCITY_NAMES } from '../grid/frame.ts';
import { type ExportHeader, readExportHeader } from './piv-header.ts';
import { conversionToSI, secondsIn } from './piv-units.ts';
import { gridOfPoints } from './point-grid.ts';
import { type Column, type DataTable, numbersOf, parseTable, timeColumn } from './table.ts';

/** Fields measured on a grid. */
export interface Measurement {
  /** Coordinates increase. The velocity is NaN where it is not valid. */
  frame: Frame;
  /** 1 at each node with a usable measurement. */
  valid: Uint8Array;
  format: ExportHeader['format'] | 'OpenPIV' | 'CSV';
  /** Whether the file stated its units, so that lengths are now metres and times seconds. */
  isSI: boolean;
  warnings: string[];
}

/** Columns in which a positive number marks a good vector, and in which any but zero marks a bad one. */
const GOOD_FLAG = /^(chc|(is[ _]?)?valid)$/i;
const BAD_FLAG = /^(flags?|mask(ed)?|invalid|outliers?)$/i;

const SPELLINGS: Record<string, RegExp> = {
  x: /^(x|(position|points?)[ _:]?[x0]|x[ _-]?pos(ition)?)$/i,
  y: /^(y|(position|points?)[ _:]?[y1]|y[ _-]?pos(ition)?)$/i,
  z: /^(z|(position|points?)[ _:]?[z2]|z[ _-]?pos(ition)?)$/i,
  u: /^(u|[uv]_?x|(velocity|displacement)[ _:]?[ux0]|[ux][ _-]?velocity)$/i,
  v: /^(v|[uv]_?y|(velocity|displacement)[ _:]?[vy1]|[vy][ _-]?velocity)$/i,
  w: /^(w|[uv]_?z|(velocity|displacement)[ _:]?[wz2]|[wz][ _-]?velocity)$/i,
  p: /^(p|pressure)$/i,
  phase: /^phase$/i,
  solid: /^solid$/i,
};

/** Older exports write 9.99e9 for a vector that failed. */
const PLACEHOLDER = 9e9;

/** Reads a TSI, DaVis or OpenPIV export, or a table of x, y and fields, in any order of rows. */
export function parseMeasurement(text: string, file?: string): Measurement {
  try {
    const header = readExportHeader(text);
    const table = nameColumns(parseTable(header?.body ?? text, file), header);
    return measurementOf(table, header);
  } catch (error) {
    throw error instanceof InputError ? error.at({ file }) : error;
  }
}

function nameColumns(table: DataTable, header: ExportHeader | undefined): DataTable {
  if (header?.count && header.count !== table.lines.length) {
    throw new InputError(
      `The header promises ${header.count} vectors, and there are ${table.lines.length}.`,
      'Export or copy the file again, with one instant in it.',
    );
  }
  const headings = header?.headings(table.columns.length);
  const columns = table.columns.map((column, j) => {
    const { name, unit } = headings?.[j] ?? column;
    if (!headings && !table.hasHeader) return { ...column, name: openPivName(column, j) };
    const known = Object.keys(SPELLINGS).find((key) => SPELLINGS[key].test(name));
    return { ...column, name: known ?? name, unit };
  });
  return { ...table, columns };
}

/** Without a header, OpenPIV's order is x, y, u, v, and then flags or a signal-to-noise ratio. */
function openPivName({ name, values }: Column, j: number): string {
  if (j < 4) return 'xyuv'[j];
  return values.every((value) => value === 0 || value === 1 || value === 2) ? 'flag' : name;
}

function measurementOf(table: DataTable, header: ExportHeader | undefined): Measurement {
  const named = (names: readonly string[]): Column[] =>
    names.flatMap((name) => table.columns.filter((column) => column.name === name));
  const varies = ({ values }: Column): boolean => values.some((value) => value !== values[0]);
  const positions = named(AXIS_NAMES).filter((column) => column.name !== 'z' || varies(column));
  const velocities = named(VELOCITY_NAMES);
  const required =
    velocities.length > 0 ? VELOCITY_NAMES.slice(0, Math.max(2, positions.length)) : [];
  for (const name of ['x', 'y', ...required]) numbersOf(table, name);

  const units = conversionToSI(positions, velocities, header);
  const inUnits = (column: Column, factor: number): Float64Array =>
    numbersOf(table, column.name).map((value) => value * factor);
  const grid = gridOfPoints(
    table,
    positions.map((column, a) => inUnits(column, units.positions[a])),
  );
  const flags = table.columns.filter(({ name }) => GOOD_FLAG.test(name) || BAD_FLAG.test(name));
  const time = timeColumn(table);
  const others = table.columns.filter(
    (column) =>
      ![...named(AXIS_NAMES), ...velocities, ...flags, time].includes(column) &&
      column.values.some(Number.isFinite),
  );
  const measured = velocities.length > 0 ? velocities : others;
  const format = header?.format ?? (isOpenPiv(table) ? 'OpenPIV' : 'CSV');
  const isValid = validity(table, measured, flags, format);

  const valid = new Uint8Array(grid.size);
  for (const [row, node] of grid.nodes.entries()) valid[node] = Number(isValid(row));
  requireSomeValid(valid, measured, flags);
  const fields = [...velocities, ...others].map((column, k) => {
    const field = new Float64Array(grid.size).fill(Number.NaN);
    for (const [row, value] of inUnits(column, units.velocities[k] ?? 1).entries()) {
      if (valid[grid.nodes[row]] || !measured.includes(column)) field[grid.nodes[row]] = value;
    }
    return [column.name, field];
  });

  const frame = {
    time: time && !varies(time) ? time.values[0] * (secondsIn(time.unit) ?? 1) : 0,
    coordinates: grid.coordinates,
    periodic: positions.map(() => false),
    fields: Object.fromEntries(fields),
  };
  const assumed = !header && !table.hasHeader && columnOrderWarning(table);
  const warnings = [units.warning, assumed].filter((warning) => typeof warning === 'string');
  return { frame, valid, format, isSI: units.isSI, warnings };
}

function isOpenPiv({ hasHeader, columns }: DataTable): boolean {
  return !hasHeader || columns.some(({ name }) => /^(flags|mask|sig2noise|s2n)$/i.test(name));
}

function validity(
  table: DataTable,
  measured: Column[],
  flags: Column[],
  format: Measurement['format'],
): (row: number) => boolean {
  const tests = flags.map((column) => {
    const values = numbersOf(table, column);
    const marksGood = GOOD_FLAG.test(column.name);
    return (row: number): boolean => (marksGood ? values[row] > 0 : !values[row]);
  });
  // DaVis has no flag in its text: it writes a disabled vector as exactly zero.
  if (format === 'DaVis') tests.push((row) => measured.some(({ values }) => values[row] !== 0));
  return (row) =>
    measured.every(({ values }) => Math.abs(values[row]) < PLACEHOLDER) &&
    tests.every((test) => test(row));
}

function requireSomeValid(valid: Uint8Array, measured: Column[], flags: Column[]): void {
  if (measured.length === 0) {
    throw new InputError('There are positions but no fields.', 'Add the columns u and v.');
  }
  if (valid.includes(1)) return;
  const bad = flags.find(({ name }) => BAD_FLAG.test(name));
  throw new InputError(
    'No point has a valid measurement.',
    bad
      ? `Any number but 0 under "${bad.name}" marks a bad vector; if 1 means good, name the column "valid".`
      : 'Check the export.',
  );
}

function columnOrderWarning({ columns, doubt }: DataTable): string {
  const flags = columns.some(({ name }) => name === 'flag') ? ' and flags (0 for valid)' : '';
  return `There is no header, so the columns are taken as x, y, u, v${flags}. ${doubt ?? ''}`.trim();
}
