// The solver's web worker. It runs the same loader and simulation as the command line.
import { evaluateChecks, trackedColumns } from '../../analysis/checks.ts';
import { exactErrors } from '../../analysis/errors.ts';
import type { CheckResult } from '../../case/check.ts';
import { type LoadedCase, readCase } from '../../case/load.ts';
import { InputError } from '../../errors.ts';
import { requestedField } from '../../render/requested-field.ts';
import { createSimulation } from '../../simulation/create.ts';
import { estimateBytes } from '../../simulation/memory.ts';
import type { Simulation } from '../../simulation/simulation.ts';
import type { Request, Update, Verdict } from './messages.ts';

/** Browsers refuse a larger WebAssembly memory, or lose the tab. */
const MOST_BYTES = 2e9;

const MILLISECONDS_BETWEEN_GLIMPSES = 120;

function requireFitForBrowser({ problem, startFrom }: LoadedCase): void {
  if (startFrom !== undefined) {
    throw new InputError(
      'A page cannot read another run.',
      'Remove this key, or use "meniscus run".',
      { key: 'initial.from' },
    );
  }
  const bytes = estimateBytes(problem);
  if (bytes <= MOST_BYTES) return;
  throw new InputError(
    `This grid needs about ${Number((bytes / 1e9).toPrecision(2))} GB, and a page may take ${MOST_BYTES / 1e9} GB.`,
    'Use fewer cells, or use "meniscus run".',
    { key: 'grid' },
  );
}

function checksOf(
  loaded: LoadedCase,
  simulation: Simulation,
  history: Record<string, number>[],
): CheckResult[] {
  if (simulation.status !== 'converged' && simulation.status !== 'completed') return [];
  const frame = simulation.frame();
  const errors = exactErrors(loaded, frame);
  return evaluateChecks(loaded, { frame, quantities: simulation.quantities(), errors, history });
}

function solve(loaded: LoadedCase): void {
  const notes: string[] = [];
  const simulation = createSimulation(loaded.problem, { onNote: (note) => notes.push(note) });
  const steady = loaded.problem.time === undefined;
  const history: Record<string, number>[] = [];
  let [rowsSent, lastSent] = [0, -Infinity];

  for (;;) {
    const { status, failure, steps, progress, frameDue } = simulation;
    const tracked = steady ? {} : trackedColumns(loaded, () => simulation.frame());
    if (history.length <= steps) history.push({ ...simulation.monitors(), ...tracked });
    const isOver = status !== 'running';
    if (isOver || frameDue || performance.now() > lastSent + MILLISECONDS_BETWEEN_GLIMPSES) {
      postMessage({
        kind: 'update',
        title: loaded.title,
        field: requestedField(loaded),
        steady,
        status,
        failure,
        steps,
        progress,
        frame: simulation.frame(),
        isOutput: frameDue && !steady,
        rows: history.slice(rowsSent),
        notes,
        checks: checksOf(loaded, simulation, history),
      } satisfies Update);
      [rowsSent, lastSent] = [history.length, performance.now()];
    }
    if (isOver) return;
    simulation.advance();
  }
}

function faultOf(error: unknown, loaded?: LoadedCase): Verdict['fault'] {
  if (!(error instanceof InputError)) return { message: `The solver stopped: ${error}` };
  const { fault, remedy, place } = loaded?.locate(error) ?? error;
  return {
    message: [place.key, `${fault} ${remedy}`].filter(Boolean).join(': '),
    line: place.line,
  };
}

addEventListener('message', ({ data }: MessageEvent<Request>) => {
  let loaded: LoadedCase | undefined;
  try {
    loaded = readCase(data.text);
    requireFitForBrowser(loaded);
    if (data.task === 'solve') solve(loaded);
    else postMessage({ kind: 'verdict' } satisfies Verdict);
  } catch (error) {
    postMessage({ kind: 'verdict', fault: faultOf(error, loaded) } satisfies Verdict);
  }
});
