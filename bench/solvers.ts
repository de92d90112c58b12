/**
 * Every solver and preconditioner on one case, against the default:
 * `npx tsx bench/solvers.ts [case] [key.path=value...]`.
 */
import { formatTable } from '../src/cli/table.ts';
import { openCase } from '../src/io/case-file.ts';
import { cpuSeconds } from '../src/io/clock.ts';
import { maxNorm } from '../src/linalg/vector.ts';
import { STRUCTURED_METHODS } from '../src/physics/problem.ts';
import { createSimulation } from '../src/simulation/create.ts';
import type { Simulation } from '../src/simulation/simulation.ts';

const [source = 'cavity', ...overrides] = process.argv.slice(2);

function solve(choice: string[]): { simulation: Simulation; seconds: number } {
  const { problem } = openCase(source, [...overrides, ...choice]).loaded;
  const start = cpuSeconds();
  const simulation = createSimulation(problem);
  while (simulation.status === 'running') simulation.advance();
  return { simulation, seconds: cpuSeconds() - start };
}

// The first solve pays for compiling.
solve([]);
const standard = solve([]);
const { u } = standard.simulation.frame().fields;

function describe({ simulation, seconds }: ReturnType<typeof solve>): (string | number)[] {
  const difference = maxNorm(simulation.frame().fields.u.map((value, node) => value - u[node]));
  const ratio = Number((seconds / standard.seconds).toPrecision(2));
  return [simulation.status, simulation.work.linearIterations, ratio, difference.toExponential(0)];
}

const rows = [['newton-krylov', 'multigrid', ...describe(standard)]];
for (const solver of ['newton-krylov', 'marching']) {
  for (const method of STRUCTURED_METHODS) {
    rows.push([
      solver,
      method,
      ...describe(solve([`numerics.solver=${solver}`, `numerics.preconditioner=${method}`])),
    ]);
  }
}
console.log(
  formatTable(
    ['solver', 'preconditioner', 'status', 'iterations', 'time / default', 'difference in u'],
    rows,
  ),
);
