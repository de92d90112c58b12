import { Command } from 'commander';
import { VERSION } from '../io/version.ts';
import { analyzeCommand } from './commands/analyze.ts';
import { checkCommand } from './commands/check.ts';
import { convergeCommand } from './commands/converge.ts';
import { initCommand } from './commands/init.ts';
import { listCommand } from './commands/list.ts';
import { renderCommand } from './commands/render.ts';
import { runCommand } from './commands/run.ts';
import { sampleCommand } from './commands/sample.ts';
import { solversCommand } from './commands/solvers.ts';
import { sweepCommand } from './commands/sweep.ts';
import { verifyCommand } from './commands/verify.ts';
import { viewCommand } from './commands/view.ts';
import { reportFailure } from './failure.ts';

/**
 * The commands, in the order of the help. A command's file declares its flags, and loads whatever
 * does the work with `await import()` inside its action, so that start-up stays quick.
 */
const COMMANDS: (() => Command)[] = [
  // Solving
  runCommand,
  listCommand,
  initCommand,
  checkCommand,
  verifyCommand,
  convergeCommand,
  sweepCommand,
  solversCommand,
  // Looking at results
  sampleCommand,
  renderCommand,
  viewCommand,
  analyzeCommand,
];

function inheritSettings(parent: Command): void {
  for (const command of parent.commands) {
    inheritSettings(command.copyInheritedSettings(parent));
  }
}

export function createProgram(): Command {
  const program = new Command('meniscus')
    .description('Incompressible and two-phase flow: a short case file, a verified answer.')
    .version(VERSION)
    .exitOverride()
    .addHelpText('after', '\nStart with:\n  meniscus run cavity');
  for (const create of COMMANDS) program.addCommand(create());
  inheritSettings(program);
  return program;
}

/** Runs a command line. A command that ends with anything but success sets `process.exitCode`. */
export async function runProgram(commandLine: string[]): Promise<void> {
  try {
    await createProgram().parseAsync(commandLine, { from: 'user' });
  } catch (error) {
    process.exitCode = reportFailure(error, commandLine.includes('--json'));
  }
}
