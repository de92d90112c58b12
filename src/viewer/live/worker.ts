// The solver's web worker. It runs the same loader and the same loop as the command line.
import { type LoadedCase, readCase } from '../../case/load.ts';
import { InputError } from '../../errors.ts';
import type { Frame } from '../../grid/frame.ts';
import { requestedField } from '../../render/requested-field.ts';
import { Job } from '../../run/job.ts';
import { march } from '../../run/march.ts';
import { estimateBytes } from '../../simulation/memory.ts';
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

async function solve(loaded: LoadedCase): Promise<void> {
  const job = new Job({ name: 'case', loaded }, {});
  const { simulation } = job;
  const history: Record<string, number>[] = [];
  let [rowsSent, lastSent] = [0, -Infinity];

  const send = (frame: Frame, isOutput: boolean, summary = job.summary()): void => {
    postMessage({
      kind: 'update',
      summary,
      isOver: !isOutput && simulation.status !== 'running',
      field: requestedField(loaded),
      progress: simulation.progress,
      frame,
      isOutput,
      rows: history.slice(rowsSent),
    } satisfies Update);
    [rowsSent, lastSent] = [history.length, performance.now()];
  };
  const onProgress = (): void => {
    const isDue = performance.now() > lastSent + MILLISECONDS_BETWEEN_GLIMPSES;
    if (isDue && simulation.status === 'running') send(simulation.frame(), false);
  };
  await march(
    job,
    { addRow: (row) => history.push(row), addFrame: (frame) => send(frame, true) },
    { onProgress },
  );
  send(
    simulation.frame(),
    false,
    job.conclude(() => history),
  );
}

function faultOf(error: unknown, loaded?: LoadedCase): Verdict['fault'] {
  if (!(error instanceof InputError)) return { message: `The solver stopped: ${error}` };
  const { fault, remedy, place } = loaded?.locate(error) ?? error;
  return {
    message: [place.key, `${fault} ${remedy}`].filter(Boolean).join(': '),
    line: place.line,
  };
}

addEventListener('message', async ({ data }: MessageEvent<Request>) => {
  let loaded: LoadedCase | undefined;
  try {
    loaded = readCase(data.text);
    requireFitForBrowser(loaded);
    if (data.task === 'solve') await solve(loaded);
    else postMessage({ kind: 'verdict' } satisfies Verdict);
  } catch (error) {
    postMessage({ kind: 'verdict', fault: faultOf(error, loaded) } satisfies Verdict);
  }
});
