/** Ran and Yuan (2010), block SSOR for steady incompressible flow: Tables 1 to 6, theorems and spectra. */
import type { FlowSystem } from '../../../src/implicit/structured/flow-system.ts';
import { approximateInverse } from '../../../src/implicit/structured/methods.ts';
import { entriesOf } from '../../../src/implicit/structured/system.ts';
import {
  applyMap,
  bicgstab,
  blockDominance,
  type GmresOptions,
  gmres,
  type SolveResult,
  stationary,
  thresholdIlu,
} from '../../../src/linalg/index.ts';
import { distancesFrom, spectrumOf, spreadOf } from '../../../src/linalg/spectrum.ts';
import { distance, maxNorm, norm } from '../../../src/linalg/vector.ts';
import type { StructuredMethod } from '../../../src/physics/problem.ts';
import type { Reproduce, Row } from '../row.ts';
import { claimsOf } from './claims.ts';
import { type FlowName, PaperFlow, solveLevel } from './paper-flows.ts';

const paper = 'Ran 2010';
const { differs } = claimsOf(paper);
const NO_COURANT = 'The paper gives no Courant number';

type Level = ReturnType<PaperFlow['linearise']>;

/** The paper gives no Courant number. These are those of the same authors' paper of 2013. */
const COURANT = { 'Couette-Poiseuille': 8, 'modified cavity': 30 };

const METHODS = {
  BSSOR: [stationary, 'bssor'],
  MBSSOR: [stationary, 'mbssor'],
  GMRES: [gmres],
  'BSSOR-GMRES': [gmres, 'bssor'],
  BiCGSTAB: [bicgstab],
  'BSSOR-BiCGSTAB': [bicgstab, 'bssor'],
  'block SGS': [stationary, 'block-sgs'],
  'ADI-GMRES': [gmres, 'adi'],
  'ADI-BiCGSTAB': [bicgstab, 'adi'],
} satisfies Record<string, [typeof gmres, StructuredMethod?]>;

type Name = keyof typeof METHODS;

function levelOf(flow: keyof typeof COURANT & FlowName, cells: number, level: number): Level {
  return new PaperFlow(flow, cells - 1, COURANT[flow]).march(level, solveLevel).linearise();
}

function solve({ system, rhs }: Level, name: Name, tolerance: number): SolveResult {
  const [solver, method]: [typeof gmres, StructuredMethod?] = METHODS[name];
  const options: GmresOptions = {
    tolerance,
    restart: Infinity,
    maxIterations: 3000,
    preconditioner: method && approximateInverse(method, system),
  };
  return solver(entriesOf(system), rhs, options);
}

/** The counts are in the order of the first six methods above; `adi` is from Tables 1 to 3. */
type Column = [
  table: number,
  keyof typeof COURANT,
  level: number,
  cells: number,
  counts: number[],
  adi: number,
];

const COLUMNS: Column[] = [
  [4, 'Couette-Poiseuille', 0, 20, [16, 21, 49, 7, 32, 4], 0.56],
  [4, 'Couette-Poiseuille', 0, 40, [36, 49, 73, 11, 55, 7], 0.28],
  [4, 'Couette-Poiseuille', 0, 80, [81, 108, 101, 16, 77, 10], 0.18],
  [5, 'Couette-Poiseuille', 100, 20, [14, 17, 43, 6, 27, 4], 0.68],
  [6, 'modified cavity', 100, 20, [12, 10, 70, 11, 44, 6], 0.97],
];

const SLOW_COLUMNS: Column[] = [
  [5, 'Couette-Poiseuille', 100, 40, [30, 38, 64, 9, 50, 5], 0.62],
  [6, 'modified cavity', 100, 40, [307, 15, 118, 20, 76, 11], 0.93],
];

function columnRows([table, flow, level, cells, counts, adi]: Column): Row[] {
  const problem = levelOf(flow, cells, level);
  const title = `${flow}, level ${level}, N = ${cells}, Courant ${COURANT[flow]}`;
  const results = counts.map((_, k) => solve(problem, Object.keys(METHODS)[k] as Name, 1e-4));
  const cut = (plain: number[]): number => Math.min(plain[2] / plain[3], plain[4] / plain[5]);
  const gain = cut(results.map(({ iterations }) => iterations));
  const once = applyMap(approximateInverse('adi', problem.system), problem.rhs);
  const left = distance(applyMap(entriesOf(problem.system), once), problem.rhs) / norm(problem.rhs);
  return [
    ...results.map(({ status, iterations }, k) =>
      differs({
        what: `Table ${table} (${title}): iterations of ${Object.keys(METHODS)[k]} to 1e-4`,
        published: counts[k],
        measured: iterations,
        cause: NO_COURANT,
        required: 'it converges',
        holds: status === 'converged',
      }),
    ),
    {
      paper,
      check: `Table ${table} (${title}): BSSOR cuts both Krylov counts at least three-fold`,
      published: cut(counts),
      measured: gain,
      pass: gain >= 3,
    },
    differs({
      what: `Table ${table - 3} (${title}): residual that one AF-ADI solve leaves`,
      published: adi,
      measured: left,
      cause: NO_COURANT,
      required: 'it is no solver, and leaves more than 1e-4',
      holds: left > 1e-4,
    }),
  ];
}

function directRow(): Row {
  const problem = levelOf('Couette-Poiseuille', 20, 0);
  const direct = applyMap(
    thresholdIlu(entriesOf(problem.system), { dropTolerance: 0 }),
    problem.rhs,
  );
  const errors = (Object.keys(METHODS) as Name[]).map(
    (name) => distance(solve(problem, name, 1e-11).solution, direct) / norm(direct),
  );
  const worst = Math.max(...errors);
  return {
    paper,
    check: 'All nine methods reach the direct solution: largest relative error, below 1e-9',
    published: null,
    measured: worst,
    pass: worst < 1e-9,
  };
}

/** Theorems 3 and 5. Their conditions hold only for steps far shorter than those of the tables. */
function dominanceRows(cells: number): Row[] {
  const { system } = new PaperFlow('modified cavity', cells - 1, 30)
    .march(20, solveLevel)
    .linearise(0.1);
  const matrix = entriesOf(system);
  const linesAlone: FlowSystem = {
    ...system,
    axes: system.axes.map((axis, k) =>
      k === 0
        ? axis
        : { ...axis, before: axis.before.map(() => -1), after: axis.after.map(() => -1) },
    ),
  };
  const byColumns = blockDominance(entriesOf(linesAlone), 3).columns;
  const byRows = blockDominance(matrix, 3 * (cells - 1)).rows;
  const rate = maxNorm(
    distancesFrom(spectrumOf(matrix, approximateInverse('block-sgs', system)), 1),
  );
  return [
    {
      paper,
      check: 'Courant 0.1: each line is block dominant by columns (26), below 1',
      published: null,
      measured: byColumns,
      pass: byColumns < 1,
    },
    {
      paper,
      check: 'Courant 0.1: the system is block dominant by rows (25), below 1',
      published: null,
      measured: byRows,
      pass: byRows < 1,
    },
    {
      paper,
      check: 'Theorem 5: block SGS then converges; spectral radius, below the square of (25)',
      published: null,
      measured: rate,
      pass: rate < byRows ** 2,
    },
  ];
}

function spectrumRows(cells: number): Row[] {
  const { system } = levelOf('Couette-Poiseuille', cells, 100);
  const matrix = entriesOf(system);
  const plain = spreadOf(spectrumOf(matrix));
  return (['bssor', 'adi'] as const).map((method) => {
    const gain = plain / spreadOf(spectrumOf(matrix, approximateInverse(method, system)));
    return {
      paper,
      check: `Figs. 1-2 (N = ${cells}): ${method} narrows the spectrum; factor on largest over smallest, above 1`,
      published: null,
      measured: gain,
      pass: gain > 1,
    };
  });
}

export const reproduce: Reproduce = (full) => [
  ...[...COLUMNS, ...(full ? SLOW_COLUMNS : [])].flatMap(columnRows),
  directRow(),
  ...dominanceRows(8),
  ...spectrumRows(full ? 20 : 10),
];
