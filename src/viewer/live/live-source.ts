import type { Frame } from '../../grid/frame.ts';
import type { Listener, Progress, Source } from '../source.ts';
import { FrameStore } from './frame-store.ts';
import type { Request, Update, Verdict } from './messages.ts';

let workerAddress: string | undefined;

export function startWorker(): Worker {
  workerAddress ??= URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: 'text/javascript' }));
  return new Worker(workerAddress);
}

/** Solves the text of a case in a worker, and reports at most once for each refresh of the screen. */
export function solveLive(name: string, text: string, listener: Listener): Source {
  const worker = startWorker();
  const store = new FrameStore();
  const columns = new Map<string, number[]>();
  let latest: Update | undefined;
  let [stopped, booked] = [false, 0];

  const progressOf = (update: Update): Progress => ({
    summary: { ...update.summary, name },
    running: !stopped,
    fraction: update.progress,
    field: update.field,
    history: Object.fromEntries(
      [...columns].map(([key, values]) => [key, Float64Array.from(values)]),
    ),
    times: store.frames.map((frame) => frame.time),
    stamp: `${update.summary.steps} ${update.isOver}`,
  });
  const report = (): void => {
    cancelAnimationFrame(booked);
    booked = 0;
    if (latest) listener.onProgress(progressOf(latest));
  };
  const stop = (): void => {
    worker.terminate();
    if (stopped) return;
    stopped = true;
    report();
  };

  worker.onerror = (event) => {
    stop();
    listener.onTrouble(`The solver stopped: ${event.message}`);
  };
  worker.onmessage = ({ data }: MessageEvent<Update | Verdict>) => {
    if (stopped) return;
    if (data.kind === 'verdict') {
      stop();
      listener.onTrouble(data.fault?.message ?? '', data.fault?.line);
      return;
    }
    latest = data;
    store.add(data.frame, data.isOutput);
    for (const [key, value] of data.rows.flatMap(Object.entries)) {
      if (!columns.has(key)) columns.set(key, []);
      columns.get(key)?.push(value);
    }
    if (data.isOver) stop();
    else booked ||= requestAnimationFrame(report);
  };
  worker.postMessage({ task: 'solve', text } satisfies Request);

  const frame = async (index: number): Promise<Frame> =>
    store.frames[Math.min(index, store.frames.length - 1)];
  return { frame, stop };
}
