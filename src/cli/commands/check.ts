import { Command } from 'commander';
import type { CaseDescription } from '../../run/describe.ts';
import { CASE_ARGUMENT, SET_OPTION } from '../options.ts';
import { JSON_OPTION, note, print, printJson } from '../print.ts';
import { formatBytes, formatCells, formatNumber } from '../table.ts';

function printDescription(description: CaseDescription): void {
  const { name, title, cells, end, bytes, workers, parameters, checks } = description;
  const values = Object.entries(parameters).map(
    ([key, value]) => `${key} = ${formatNumber(value)}`,
  );
  const facts = {
    grid: `${formatCells(cells)} = ${cells.reduce((product, count) => product * count)} cells`,
    time: end === undefined ? 'steady' : `from 0 to ${formatNumber(end)}`,
    memory: `about ${formatBytes(bytes)}`,
    workers,
    parameters: values.join(', ') || 'none',
    checks: checks || 'none',
  };
  print(`${title ?? name}\nThe case is valid.\n`);
  for (const [subject, fact] of Object.entries(facts)) print(`${subject.padEnd(12)}${fact}`);
}

export function checkCommand(): Command {
  return new Command('check')
    .description('validate a case, and show its size and memory')
    .argument(...CASE_ARGUMENT)
    .option(...SET_OPTION)
    .option(...JSON_OPTION)
    .action(async (source: string, { set, json }: { set?: string[]; json?: boolean }) => {
      const { checkCase } = await import('../../run/describe.ts');
      const description = checkCase(source, { set, onNote: (text) => note(`note: ${text}`) });
      if (json) printJson(description);
      else printDescription(description);
    });
}
