/** Each paper's published figures beside ours: `npm run reproduce -- [papers...] [--json] [--full]`. */
import { readdirSync } from 'node:fs';
import { Command } from 'commander';
import { NOT_MATCHED, type Reproduce, type Row } from './row.ts';

const FOLDER = new URL('papers/', import.meta.url);

const command = new Command('npm run reproduce --')
  .argument('[papers...]', 'an author, a year or both, such as axelsson or "Bai 2013"')
  .option('--json', 'print an array of { paper, check, published, measured, pass }')
  .option('--full', 'add the slow checks')
  .exitOverride((error) => process.exit(error.exitCode === 0 ? 0 : 2))
  .parse();
const { json, full } = command.opts<{ json?: boolean; full?: boolean }>();

const rows: Row[] = [];
for (const name of selectPapers(command.args)) {
  const paperRows = await reproducePaper(name);
  if (!json) console.log(formatPaper(paperRows));
  rows.push(...paperRows);
}
console.log(json ? JSON.stringify(rows, null, 2) : formatTally(rows));
process.exitCode = rows.every((row) => row.pass) ? 0 : 1;

function verdictOf({ pass, check }: Row): 'pass' | 'differs' | 'FAIL' {
  if (!pass) return 'FAIL';
  return check.startsWith(NOT_MATCHED) ? 'differs' : 'pass';
}

function formatTally(allRows: Row[]): string {
  const [passed, differing, failed] = ['pass', 'differs', 'FAIL'].map(
    (verdict) => allRows.filter((row) => verdictOf(row) === verdict).length,
  );
  return `Of ${allRows.length} checks, ${passed} pass, ${differing} differ from their paper and ${failed} fail.`;
}

function selectPapers(filters: string[]): string[] {
  const names = readdirSync(FOLDER)
    .filter((file) => /-(\d{4}|undated)\w?\.ts$/.test(file))
    .map((file) => file.slice(0, -'.ts'.length))
    .sort();
  const matches = (name: string, filter: string): boolean =>
    name.includes(filter.toLowerCase().replaceAll(' ', '-'));
  for (const filter of filters) {
    if (names.some((name) => matches(name, filter))) continue;
    command.error(`No paper matches "${filter}". Choose from ${names.join(', ')}.`);
  }
  return names.filter((name) => !filters.length || filters.some((filter) => matches(name, filter)));
}

/** A paper whose code throws gets one failed row, so that the others still run. */
async function reproducePaper(name: string): Promise<Row[]> {
  try {
    const module: { reproduce: Reproduce } = await import(new URL(`${name}.ts`, FOLDER).href);
    const found = await module.reproduce(full ?? false);
    if (found.length === 0) throw new Error('it has no checks');
    return found.map(({ paper, check, published, measured, pass }) => {
      return { paper, check, published, measured, pass: pass && Number.isFinite(measured) };
    });
  } catch (error) {
    const check = `Runs to the end (${error instanceof Error ? error.message : error})`;
    return [{ paper: name, check, published: null, measured: 0, pass: false }];
  }
}

function formatPaper(paperRows: Row[]): string {
  const line = (verdict: string, published: string, measured: string, check: string): string =>
    `  ${verdict.padEnd(7)} ${published.padStart(11)} ${measured.padStart(11)}  ${check}`;
  return [
    paperRows[0].paper,
    line('', 'published', 'measured', 'check'),
    ...paperRows.map((row) =>
      line(verdictOf(row), formatFigure(row.published), formatFigure(row.measured), row.check),
    ),
    '',
  ].join('\n');
}

function formatFigure(value: number | null): string {
  if (value === null) return '-';
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e7)) return value.toExponential(2);
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
}
