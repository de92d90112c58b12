import { Command } from 'commander';
import { nameList, positiveNumber, SET_OPTION, wholeNumber } from '../options.ts';
import { JSON_OPTION } from '../print.ts';
import type { SolversFlags } from '../solvers/report.ts';

export function solversCommand(): Command {
  return new Command('solvers')
    .description('compare the linear solvers on one system')
    .argument(
      '<case or matrix>',
      'a case file, a bundled case, or a Matrix Market file (.mtx, .mtx.gz)',
    )
    .option(
      '--methods <names>',
      'such as gmres+ilu0,cg (default: those that suit the system)',
      (text) => nameList(text.toLowerCase()),
    )
    .option('--tolerance <fraction>', 'the goal for |b - A x| / |b|', positiveNumber, 1e-8)
    .option('--max-iterations <n>', 'the most iterations of each method', wholeNumber(1, 1e6), 1000)
    .option('--rhs <file>', "a matrix's right-hand side (default: A x for a random x)")
    .option(...SET_OPTION)
    .option('--courant <number>', "sets a case's pseudo-time steps (default: 30)", positiveNumber)
    .option(
      '--export <file>',
      'write the matrix, and beside it the right-hand side, as Matrix Market',
    )
    .option('--spectrum', 'find the eigenvalues for up to 1500 unknowns (default: up to 400)')
    .option(
      '--out <folder>',
      'where to write the table and pictures (default: output/<input>-solvers)',
    )
    .option('--no-pictures', 'write no pictures')
    .option(...JSON_OPTION)
    .action(async (source: string, flags: SolversFlags) => {
      await (await import('../solvers/report.ts')).compareSolvers(source, flags);
    });
}
