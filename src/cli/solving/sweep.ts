import { InputError } from '../../errors.ts';
import { machineCores } from '../../io/machine.ts';
import { localRunner, type Sweep, type SweepOptions, sweepWith } from '../../run/sweep.ts';
import { sweepTable } from '../../run/sweep-table.ts';
import { EXIT } from '../exit.ts';
import { note, print, printJson } from '../print.ts';
import { counted, printTable } from '../table.ts';
import { childRunner } from './children.ts';
import { exitCodeOf } from './outcome.ts';
import { formatBar, withProgress } from './progress.ts';

interface SweepFlags extends Pick<SweepOptions, 'set' | 'out' | 'pictures'> {
  vary: string[];
  jobs?: number;
  json?: boolean;
}

/** More columns than this do not fit a terminal. The file has them all. */
const MOST_RESULTS_SHOWN = 6;

/** Splits at the commas that are outside all brackets: `[0,1],[0,2]` is two values. */
function splitValues(list: string): string[] {
  const values = [''];
  let depth = 0;
  for (const character of list) {
    depth += Number('([{'.includes(character)) - Number(')]}'.includes(character));
    if (character === ',' && depth === 0) values.push('');
    else values[values.length - 1] += character;
  }
  return values.map((value) => value.trim());
}

function parseVary(settings: string[]): SweepOptions['vary'] {
  const vary = new Map<string, string[]>();
  for (const setting of settings) {
    const equals = setting.indexOf('=');
    const key = setting.slice(0, Math.max(equals, 0)).trim();
    const values = splitValues(setting.slice(equals + 1));
    if (key === '' || values.includes('') || vary.has(key)) {
      throw new InputError(
        vary.has(key) ? `${key} is given twice.` : `"${setting}" is not a key with its values.`,
        'Write each key once, as in parameters.Re=100,400,1000.',
        { key: '--vary' },
      );
    }
    vary.set(key, values);
  }
  return Object.fromEntries(vary);
}

function printSweep({ file, rows }: Sweep): void {
  const { header, cells } = sweepTable(rows);
  const shown = Math.min(header.indexOf('status') + 1 + MOST_RESULTS_SHOWN, header.length - 1);
  printTable(header.slice(0, shown), cells);

  const kept = rows.filter((row) => row.kept).length;
  const tally = counted(rows.length, 'run') + (kept > 0 ? `, ${kept} kept from before` : '');
  print(`\n${tally}. The whole table is in ${file}.`);
}

export async function sweepAction(source: string, flags: SweepFlags): Promise<void> {
  const { jobs = machineCores() } = flags;
  const vary = parseVary(flags.vary);
  const [result, wasStopped] = await withProgress(async ({ signal }, line) => {
    const onRow: SweepOptions['onRow'] = ({ folder, failure, status }, done, total) => {
      line.clear();
      if (failure && !signal.aborted) note(`${status}: ${folder}: ${failure}`);
      line.show(`${formatBar(done / total)}  ${done} of ${counted(total, 'run')}`);
    };
    const options = { ...flags, vary, signal, onRow };
    const runner = jobs > 1 ? childRunner(source, jobs, options) : localRunner(options);
    line.show(formatBar(0));
    return [await sweepWith(runner, source, options), signal.aborted] as const;
  });

  if (flags.json) printJson(result);
  else printSweep(result);
  if (wasStopped) note('Interrupted. The same command goes on from here.');
  // A reference belongs to one set of parameters, so checks do not decide here.
  const outcomes = result.rows.map(({ status }) => ({ status }));
  process.exitCode = wasStopped ? EXIT.interrupted : exitCodeOf(outcomes);
}
