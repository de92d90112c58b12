import { type Extrapolation, extrapolate } from '../analysis/richardson.ts';
import { InputError } from '../errors.ts';
import { AXIS_NAMES } from '../grid/frame.ts';
import { type CaseSource, changeCase, type OpenedCase, openCase } from '../io/case-file.ts';
import type { Summary } from '../io/summary.ts';
import { isSolved } from './job.ts';
import type { Controls } from './march.ts';
import { errorsOf, measuresOf } from './measures.ts';
import { requireFeasible } from './prepare.ts';
import { type CaseOptions, solveOpened } from './solve.ts';

export interface ConvergeOptions extends CaseOptions, Controls {
  /** How many runs, of which the case itself is the coarsest. The default is 3. */
  levels?: number;
  /** The factor from one level to the next. The default is 2, or 1.5 for a 3D grid. */
  ratio?: number;
  /** What is refined: the `grid`, which is the default, or the time `step`. */
  refine?: 'grid' | 'step';
  /** Called as each level starts. */
  onLevel?: (level: Pick<Level, 'cells' | 'step'>) => void;
}

export interface Level {
  cells: number[];
  /** The time step, unless it is automatic. */
  step?: number;
  summary: Summary;
}

export interface Convergence {
  /** False if the last level was not solved. Then nothing is extrapolated. */
  solved: boolean;
  levels: Level[];
  /** The value on each level, and where it tends. */
  quantities: Record<string, { values: number[] } & Extrapolation>;
  /** The error against `exact` on each level, and the order from each to the next. */
  errors: Record<string, { values: number[]; orders: number[] }>;
}

/** Relative differences under this are the solver's tolerance, not the grid's error. */
const NOISE = 1e-9;

function refinedCase(opened: OpenedCase, refine: 'grid' | 'step', factor: number): OpenedCase {
  const { axes, time } = opened.loaded.problem;
  if (refine === 'grid') {
    const refined = axes.map(({ cells }) => Math.round(cells * factor));
    return changeCase(
      opened,
      refined.map((cells, axis) => `grid.${AXIS_NAMES[axis]}.cells=${cells}`),
    );
  }
  if (time?.step !== undefined) return changeCase(opened, [`time.step=${time.step / factor}`]);
  throw new InputError(
    'There is no fixed time step to refine.',
    'Give the coarsest one, as in --set time.step=0.1.',
    { key: 'time.step' },
  );
}

/** The cases to solve, coarsest first, each with its relative spacing. */
function planLevels(opened: OpenedCase, options: ConvergeOptions): [OpenedCase, number][] {
  const { levels = 3, refine = 'grid' } = options;
  const dimensions = opened.loaded.problem.axes.length;
  const ratio = options.ratio ?? (refine === 'grid' && dimensions === 3 ? 1.5 : 2);
  if (!Number.isInteger(levels) || levels < 3 || levels > 20) {
    throw new InputError('An order needs from 3 to 20 levels.', 'Give 3.', { key: 'levels' });
  }
  if (!(ratio >= 1.2 && ratio <= 10)) {
    throw new InputError('The ratio must be from 1.2 to 10.', 'Give 1.5 or 2.', { key: 'ratio' });
  }
  return Array.from({ length: levels }, (_, level) => {
    const refined = refinedCase(opened, refine, ratio ** level);
    requireFeasible(refined.loaded);
    const cells = refined.loaded.problem.axes.reduce((count, axis) => count * axis.cells, 1);
    return [refined, refine === 'grid' ? cells ** (-1 / dimensions) : ratio ** -level];
  });
}

/** Each name that every level has a finite value for, with those values. */
function columnsOf(tables: Record<string, number>[]): [string, number[]][] {
  return Object.keys(tables[0])
    .map((name): [string, number[]] => [name, tables.map((table) => table[name])])
    .filter(([, values]) => values.every(Number.isFinite));
}

function analyse(summaries: Summary[], spacings: number[]): Omit<Convergence, 'solved' | 'levels'> {
  const measures = columnsOf(summaries.map(measuresOf));
  const quantities = measures.map(([name, values]) => {
    // A flow rate through a wall is round-off beside that through the inlet.
    const alike = measures.filter(([other]) => other.split('.').at(-1) === name.split('.').at(-1));
    const noise = NOISE * Math.max(...alike.flatMap(([, sizes]) => sizes.map(Math.abs)));
    return [name, { values, ...extrapolate(spacings, values, noise) }];
  });
  const errors = columnsOf(summaries.map(errorsOf)).map(([name, values]) => {
    const orders = values
      .slice(1)
      .map((fine, at) => Math.log(values[at] / fine) / Math.log(spacings[at] / spacings[at + 1]));
    return [name, { values, orders }];
  });
  return { quantities: Object.fromEntries(quantities), errors: Object.fromEntries(errors) };
}

/** Solves a case on finer and finer grids, in memory, and estimates the error of its results. */
export async function converge(
  source: CaseSource,
  options: ConvergeOptions = {},
): Promise<Convergence> {
  const plan = planLevels(openCase(source, options.set), options);
  const levels: Level[] = [];
  for (const [opened] of plan) {
    const { axes, time } = opened.loaded.problem;
    const level = { cells: axes.map((axis) => axis.cells), step: time?.step };
    options.onLevel?.(level);
    const { summary } = await solveOpened(opened, options);
    levels.push({ ...level, summary });
    if (!isSolved(summary)) return { solved: false, levels, quantities: {}, errors: {} };
  }
  const summaries = levels.map((level) => level.summary);
  return {
    solved: true,
    levels,
    ...analyse(
      summaries,
      plan.map(([, spacing]) => spacing),
    ),
  };
}
