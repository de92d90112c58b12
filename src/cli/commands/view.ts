import { Command } from 'commander';
import { wholeNumber } from '../options.ts';
import { JSON_OPTION } from '../print.ts';

export function viewCommand(): Command {
  return new Command('view')
    .description('explore a run in the browser, or edit and solve a case there')
    .argument('[run-or-case]', "a run's folder, a case file or a bundled name")
    .option('--port <n>', 'the port to try first', wholeNumber(0, 65535), 8642)
    .option('--no-open', 'only print the address')
    .option('--export <folder>', 'write the page as a static site instead of serving it')
    .option(...JSON_OPTION)
    .action(async (source, flags) => {
      const { viewAction } = await import('../looking/view.ts');
      await viewAction(source, flags);
    });
}
