import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { InputError } from '../../errors.ts';
import { readSummary } from '../../io/open-run.ts';
import type { Summary } from '../../io/summary.ts';
import type { Runner, SweepOptions, Task } from '../../run/sweep.ts';
import { EXIT } from '../exit.ts';

/** Makes each run of a sweep as `meniscus run` in its own process, which nothing else shares. */
export function childRunner(source: string, jobs: number, options: SweepOptions): Runner {
  const run = async ({ overrides, folder, resume }: Task): Promise<Summary> => {
    const commandLine = [
      // Runs side by side have the cores between them already.
      ...['run', '--workers=1', '--json', `--out=${folder}`],
      ...[...(options.set ?? []), ...overrides].map((override) => `--set=${override}`),
      ...(resume ? ['--resume'] : []),
      ...(options.pictures === false ? ['--no-pictures'] : []),
      ...['--', source],
    ];
    const child = spawn(process.execPath, [...process.execArgv, process.argv[1], ...commandLine], {
      // The channel closes if the sweep is killed, and that stops the child.
      stdio: ['ignore', 'pipe', 'ignore', 'ipc'],
      env: { ...process.env, MENISCUS_MPI: 'off' },
    });
    const stop = (): void => void child.kill('SIGINT');
    options.signal?.addEventListener('abort', stop);
    const [output, [code, signal]] = await Promise.all([
      text(child.stdout as Readable),
      once(child, 'close'),
    ]);
    options.signal?.removeEventListener('abort', stop);

    if (signal || output === '') throw new Error(`The run ended with ${signal ?? `code ${code}`}.`);
    const { error } = JSON.parse(output);
    if (!error) return readSummary(folder);
    const { fault, remedy, ...place } = error;
    throw code === EXIT.badInput ? new InputError(fault, remedy, place) : new Error(error.message);
  };
  return { jobs, run };
}
