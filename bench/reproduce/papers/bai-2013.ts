/** Bai, Ran and Yuan (2013), approximated ILU and UGS preconditioners: Tables 1 to 6, bounds and spectra. */
import type { FlowSystem } from '../../../src/implicit/structured/flow-system.ts';
import { approximateInverse } from '../../../src/implicit/structured/methods.ts';
import { entriesOf, operatorOf } from '../../../src/implicit/structured/system.ts';
import {
  applyMap,
  blockDominance,
  gmres,
  type Operator,
  thresholdIlu,
  Workspace,
} from '../../../src/linalg/index.ts';
import { distancesFrom, spectrumOf, spreadOf } from '../../../src/linalg/spectrum.ts';
import { maxNorm } from '../../../src/linalg/vector.ts';
import type { Reproduce, Row } from '../row.ts';
import { BETA, type FlowName, PaperFlow, solveLevel } from './paper-flows.ts';

const paper = 'Bai 2013';

const COURANT: Record<FlowName, number> = {
  Poiseuille: 8,
  'Couette-Poiseuille': 8,
  'modified cavity': 30,
};

/** P^-1 to ten digits. Its exact factors would not fit in memory on the finest grid. */
function exactP(system: FlowSystem): Operator {
  const matrix = entriesOf(system, true);
  const options = {
    preconditioner: thresholdIlu(matrix, { dropTolerance: 1e-4 }),
    workspace: new Workspace(),
  };
  return operatorOf(
    system,
    (rhs, into) => void gmres(matrix, rhs, { ...options, into, tolerance: 1e-10 }),
  );
}

const PRECONDITIONERS = {
  none: () => undefined,
  'ILU of A': (system) => approximateInverse('ilu', system),
  P: exactP,
  'ILU of P': (system) => approximateInverse('approximate-ilu', system),
  'UGS of P': (system) => approximateInverse('approximate-ugs', system),
} satisfies Record<string, (system: FlowSystem) => Operator | undefined>;

type Name = keyof typeof PRECONDITIONERS;

/** Full GMRES from zero, until the true residual has fallen by 1e-6. */
function count({ system, rhs }: ReturnType<PaperFlow['linearise']>, name: Name): number {
  const preconditioner = PRECONDITIONERS[name](system);
  const { status, iterations } = gmres(entriesOf(system), rhs, {
    preconditioner,
    tolerance: 1e-6,
    restart: Infinity,
  });
  return status === 'converged' ? iterations : Number.NaN;
}

/** The counts are in the order of the preconditioners above. */
type Column = [table: number, FlowName, level: number, interior: number, counts: number[]];

const COLUMNS: Column[] = [
  [1, 'Poiseuille', 0, 39, [90, 6, 12, 12, 33]],
  [1, 'Poiseuille', 0, 79, [122, 7, 10, 11, 43]],
  [3, 'Couette-Poiseuille', 0, 39, [91, 6, 12, 12, 35]],
  [5, 'modified cavity', 0, 39, [153, 10, 34, 36, 66]],
];

const SLOW_COLUMNS: Column[] = [
  [1, 'Poiseuille', 0, 159, [154, 8, 9, 11, 53]],
  [1, 'Poiseuille', 0, 199, [167, 9, 8, 12, 56]],
  [2, 'Poiseuille', 100, 39, [98, 6, 12, 12, 34]],
  [4, 'Couette-Poiseuille', 100, 39, [95, 6, 12, 12, 33]],
  [6, 'modified cavity', 100, 39, [157, 10, 38, 39, 68]],
];

function columnRows([table, flow, level, interior, counts]: Column): Row[] {
  const problem = new PaperFlow(flow, interior, COURANT[flow]).march(level, solveLevel).linearise();
  return (Object.keys(PRECONDITIONERS) as Name[]).map((name, k) => {
    const [published, measured] = [counts[k], count(problem, name)];
    const strict = table === 1 && interior < 100;
    return {
      paper,
      check: `Table ${table} (${flow}, level ${level}), N = ${interior}, ${name}: GMRES iterations, within 15%${strict ? '' : ' or 3'}`,
      published,
      measured,
      pass: Math.abs(measured - published) <= Math.max(0.15 * published, strict ? 0 : 3),
    };
  });
}

function growthRow(finest: number): Row {
  const [coarse, fine] = [39, finest].map((interior) =>
    count(new PaperFlow('Poiseuille', interior, 8).linearise(), 'P'),
  );
  return {
    paper,
    check: `P's iterations do not grow from N = 39 (${coarse}) to ${finest}`,
    published: finest === 199 ? 8 : 10,
    measured: fine,
    pass: fine <= coarse,
  };
}

/** Theorems 2.1 and 3.2, in a moving flow, with every step at most 0.9 of the bound (2.16). */
function boundRows(flow: PaperFlow, interior: number): Row[] {
  const probe = flow.linearise(1).system;
  const speed = maxNorm(probe.flow.state.map((value, row) => (row % 3 === 0 ? 0 : value)));
  const radius = 0.9;
  const { system } = flow.linearise(
    radius / ((interior + 1) * (BETA + speed) * maxNorm(probe.steps)),
  );
  const matrix = entriesOf(system);
  const dominance = blockDominance(matrix, 1).columns;
  const reach = maxNorm(distancesFrom(spectrumOf(matrix, exactP(system)), 1));
  return [
    {
      paper,
      check: 'Theorem 2.1: largest column sum over its diagonal entry, below 1',
      published: 1,
      measured: dominance,
      pass: dominance < 1,
    },
    {
      paper,
      check: 'Theorem 3.2: the spectrum of P^-1 A lies within r of 1',
      published: radius,
      measured: reach,
      pass: reach <= radius,
    },
  ];
}

function spectrumRows(name: FlowName, flow: PaperFlow, interior: number): Row[] {
  const { system } = flow.linearise();
  const matrix = entriesOf(system);
  const spectra = Object.values(PRECONDITIONERS).map((build) => spectrumOf(matrix, build(system)));
  const leftmost = Math.min(
    ...[...spectra, spectrumOf(entriesOf(system, true))].map(({ real }) => Math.min(...real)),
  );
  const [none, ...others] = spectra.map(spreadOf);
  const [iluOfA, , iluOfP] = others;
  const title = `Figs. 7-12 (${name}, N = ${interior})`;
  return [
    {
      paper,
      check: `${title}: least real part in the six spectra, above 0`,
      published: null,
      measured: leftmost,
      pass: leftmost > 0,
    },
    {
      paper,
      check: `${title}: all preconditioners narrow the spectrum, ILU of A most; spread of A over that with ILU of P`,
      published: null,
      measured: none / iluOfP,
      pass: others.every((spread) => spread < none && spread >= iluOfA),
    },
  ];
}

function marchingRow(name: FlowName): Row {
  const byGmres = new PaperFlow(name, 19, COURANT[name]).march(400, solveLevel).error();
  const byAdi = new PaperFlow(name, 19, COURANT[name])
    .march(400, (system, rhs) => applyMap(approximateInverse('adi', system), rhs))
    .error();
  return {
    paper,
    check: `Figs. 1-6 (${name}, N = 19): error after 400 levels, of order 1e-3 and below AF-ADI's ${byAdi.toPrecision(2)}`,
    published: 1e-3,
    measured: byGmres,
    pass: byGmres < 3e-3 && byGmres < byAdi,
  };
}

export const reproduce: Reproduce = (full) => {
  const interior = full ? 13 : 7;
  const flows = full ? (Object.keys(COURANT) as FlowName[]) : (['modified cavity'] as const);
  const developed = (name: FlowName): PaperFlow =>
    new PaperFlow(name, interior, COURANT[name]).march(100, solveLevel);
  return [
    ...[...COLUMNS, ...(full ? SLOW_COLUMNS : [])].flatMap(columnRows),
    growthRow(full ? 199 : 79),
    ...boundRows(developed('modified cavity'), interior),
    ...flows.flatMap((name) => spectrumRows(name, developed(name), interior)),
    ...flows.map(marchingRow),
  ];
};
