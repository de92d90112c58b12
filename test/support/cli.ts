import { vi } from 'vitest';
import { runProgram } from '../../src/cli/program.ts';

function capture(stream: NodeJS.WriteStream) {
  const chunks: string[] = [];
  const spy = vi.spyOn(stream, 'write').mockImplementation((chunk) => {
    chunks.push(String(chunk));
    return true;
  });
  return () => {
    spy.mockRestore();
    return chunks.join('');
  };
}

/** Runs a command line in this process, from the sources, and returns what a shell would see. */
export async function meniscus(commandLine: string[]) {
  const finishers = [capture(process.stdout), capture(process.stderr)];
  process.exitCode = undefined;
  await runProgram(commandLine);
  const [stdout, stderr] = finishers.map((finish) => finish());
  const code = Number(process.exitCode ?? 0);
  process.exitCode = undefined;
  return { code, stdout, stderr, json: () => JSON.parse(stdout) };
}
