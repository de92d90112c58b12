import { Command } from 'commander';
import { JSON_OPTION, printJson } from '../print.ts';
import { formatCells, printTable } from '../table.ts';

export function listCommand(): Command {
  return new Command('list')
    .description('show the bundled cases')
    .option(...JSON_OPTION)
    .action(async ({ json }: { json?: boolean }) => {
      const { listCases } = await import('../../run/describe.ts');
      const cases = listCases();
      if (json) return printJson(cases);
      printTable(
        ['name', 'cells', 'time', 'title'],
        cases.map(({ name, cells, steady, title }) => [
          name,
          formatCells(cells),
          steady ? 'steady' : 'unsteady',
          title,
        ]),
      );
    });
}
