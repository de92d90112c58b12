import { existsSync } from 'node:fs';
import { InputError } from '../../errors.ts';
import { isMatrixFile, writeMatrixMarket } from '../../io/matrix-file.ts';
import { isSymmetric } from '../../linalg/sparse.ts';
import { chooseMethods, secondsOf, type Trial, tryMethod } from '../../run/solvers/compare.ts';
import { findSpectra, type NamedSpectrum } from '../../run/solvers/spectra.ts';
import { caseSystem, matrixSystem, type TestSystem } from '../../run/solvers/system.ts';
import { type OutputFlags, present, type Report, type Table } from '../analyze/report.ts';
import { note } from '../print.ts';
import { formatNumber } from '../table.ts';

export interface SolversFlags extends OutputFlags {
  methods?: string[];
  tolerance: number;
  maxIterations: number;
  rhs?: string;
  set?: string[];
  courant?: number;
  export?: string;
  spectrum?: boolean;
}

/** The most unknowns for which eigenvalues are found. The cost is cubic. */
const SPECTRUM = { unasked: 400, asked: 1500 };

/** From this many entries on, the methods take long enough to announce. */
const SLOW = 1e6;

export async function compareSolvers(source: string, flags: SolversFlags): Promise<void> {
  const { tolerance, maxIterations } = flags;
  if (tolerance >= 1)
    throw new InputError(`A relative ${tolerance} accepts anything.`, 'Give less than 1.', {
      key: '--tolerance',
    });
  const system = openSystem(source, flags);
  const { rows, values } = system.matrix;
  const methods = chooseMethods(system, flags.methods);
  if (flags.spectrum && rows > SPECTRUM.asked) {
    throw new InputError(
      `The system has ${rows} unknowns.`,
      `Give one of at most ${SPECTRUM.asked}.`,
      { key: '--spectrum' },
    );
  }
  if (flags.export !== undefined) exportSystem(system, flags.export);

  const trials = methods.map((method) => {
    if (values.length > SLOW) note(`Trying ${method.name}`);
    return tryMethod(system, method, { tolerance, maxIterations });
  });
  const spectra = flags.spectrum || rows <= SPECTRUM.unasked ? findSpectra(system, trials) : [];
  const inputs = flags.rhs === undefined ? [source] : [source, flags.rhs];
  await present(describe(system, trials, spectra, tolerance), 'solvers', inputs, flags);
}

function openSystem(source: string, flags: SolversFlags): TestSystem {
  const isMatrix = isMatrixFile(source);
  const misplaced = (isMatrix ? (['set', 'courant'] as const) : (['rhs'] as const)).find(
    (flag) => flags[flag] !== undefined,
  );
  if (misplaced)
    throw new InputError(`It applies only to a ${isMatrix ? 'case' : 'matrix'}.`, 'Leave it out.', {
      key: `--${misplaced}`,
    });
  return isMatrix ? matrixSystem(source, flags.rhs) : caseSystem(source, flags.set, flags.courant);
}

function exportSystem({ matrix, rhs, origin, flow }: TestSystem, file: string): void {
  const rhsFile = file.replace(/(\.mtx)?(\.gz)?$/i, '_b$&');
  const taken = [file, rhsFile].find(existsSync);
  if (taken)
    throw new InputError('The file exists.', 'Remove it, or give --export another name.', {
      file: taken,
    });
  const layout =
    flow &&
    `Each node has ${flow.system.blockSize} rows: p, the velocity, any scalars. x varies fastest.`;
  writeMatrixMarket(file, matrix, layout);
  writeMatrixMarket(rhsFile, rhs, `The right-hand side: ${origin}.`);
  note(`Wrote ${file} and ${rhsFile}`);
}

function describe(
  system: TestSystem,
  trials: Trial[],
  spectra: NamedSpectrum[],
  tolerance: number,
): Report {
  const { matrix, origin } = system;
  const symmetric = isSymmetric(matrix);
  const fastest = trials
    .filter(({ status }) => status === 'converged')
    .sort((a, b) => secondsOf(a) - secondsOf(b))
    .at(0);
  const solved = fastest !== undefined || trials.some(({ status }) => status === 'least-squares');
  const columns = [
    'name',
    'status',
    'iterations',
    'setupSeconds',
    'solveSeconds',
    'residual',
  ] as const;
  return {
    json: {
      unknowns: matrix.rows,
      entries: matrix.values.length,
      symmetric,
      tolerance,
      methods: trials,
      fastest: fastest?.name ?? null,
      spectra,
    },
    text: [
      `${matrix.rows} unknowns, ${matrix.values.length} entries, ${symmetric ? '' : 'not '}symmetric. The right-hand side is ${origin}.`,
      trialTable(trials),
      ...(spectra.length > 0 ? [spectrumTable(spectra)] : []),
      ...(fastest ? [`Fastest to ${formatNumber(tolerance)}: ${fastest.name}.`] : []),
    ],
    warnings: [...new Set(trials.flatMap(({ fault }) => fault ?? []))],
    failure: solved
      ? undefined
      : 'No method converged. Raise --max-iterations or --tolerance, or try other --methods.',
    files: {
      'solvers.csv': {
        header: [...columns],
        rows: trials.map((trial) => columns.map((key) => trial[key])),
      },
    },
    pictures: async () => (await import('./pictures.ts')).drawComparison(trials, spectra),
  };
}

function trialTable(trials: Trial[]): Table {
  const milliseconds = (seconds: number): string => (1000 * seconds).toFixed(1);
  return {
    header: ['method', 'status', 'iterations', 'setup ms', 'solve ms', 'true residual'],
    rows: trials.map(({ name, status, iterations, setupSeconds, solveSeconds, residual }) => [
      name,
      status,
      iterations,
      milliseconds(setupSeconds),
      milliseconds(solveSeconds),
      residual === null ? null : residual.toExponential(1),
    ]),
  };
}

function spectrumTable(spectra: NamedSpectrum[]): Table {
  return {
    header: [
      'eigenvalues with',
      'least real part',
      'greatest real part',
      'largest / smallest size',
    ],
    rows: spectra.map(({ preconditioner, real, spread }) => [
      preconditioner ?? 'no preconditioner',
      ...[Math.min(...real), Math.max(...real), spread].map((value) => formatNumber(value, 3)),
    ]),
  };
}
