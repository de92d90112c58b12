import type { Controls, Progress } from '../../run/march.ts';
import { note } from '../print.ts';
import { formatNumber, formatSeconds } from '../table.ts';

const BAR_WIDTH = 24;
const SECONDS_BETWEEN_DRAWS = 0.1;

/** An estimate of the time left from less than this is noise. */
const SECONDS_BEFORE_ESTIMATE = 1;

/** Returns to the start of the line and erases it. */
const ERASE = '\r\u001b[K';

interface Moment {
  seconds: number;
  fraction: number;
}

export function formatBar(fraction: number): string {
  const part = Math.min(Math.max(fraction, 0), 1);
  const filled = Math.round(BAR_WIDTH * part);
  const percent = `${Math.floor(100 * part)}%`.padStart(4);
  return `[${'#'.repeat(filled)}${'-'.repeat(BAR_WIDTH - filled)}] ${percent}`;
}

/** The rate is that since `first`, which for a resumed run is not the start. */
export function formatProgress(progress: Progress, first: Moment, seconds: number): string {
  const { fraction, time, steps, monitors } = progress;
  const state =
    'residual' in monitors
      ? `iteration ${steps}, residual ${formatNumber(monitors.residual, 2)}`
      : `t = ${formatNumber(time, 4)}, step ${steps}`;
  const [spent, done] = [seconds - first.seconds, fraction - first.fraction];
  const left =
    spent > SECONDS_BEFORE_ESTIMATE && done > 0
      ? `, ${formatSeconds(Math.ceil((spent * (1 - fraction)) / done))} left`
      : '';
  return `${formatBar(fraction)}  ${state}${left}`;
}

/** One line of a terminal that shows how far a command is. Anywhere else it shows nothing. */
class ProgressLine {
  private readonly isShown = process.stderr.isTTY && process.env.TERM !== 'dumb';
  private label = '';
  private first?: Moment;
  private drawn = Number.NEGATIVE_INFINITY;

  /** Starts on the next run, with a label before its bar. */
  begin(label: string): void {
    this.label = `${label} `;
    this.first = undefined;
  }

  update(progress: Progress): void {
    const seconds = performance.now() / 1000;
    this.first ??= { seconds, fraction: progress.fraction };
    if (!this.isShown || seconds < this.drawn + SECONDS_BETWEEN_DRAWS) return;
    this.drawn = seconds;
    this.show(this.label + formatProgress(progress, this.first, seconds));
  }

  show(text: string): void {
    const room = (process.stderr.columns || 80) - 1;
    if (this.isShown) process.stderr.write(ERASE + text.slice(0, room));
  }

  clear(): void {
    this.show('');
  }
}

/** The last comes when the sweep that started this process is gone. */
const STOP_EVENTS = ['SIGINT', 'SIGTERM', 'disconnect'] as const;

/**
 * Does work that shows progress, and that Ctrl-C or a scheduler's SIGTERM stops cleanly. A second
 * signal changes nothing: npm passes on a copy of the one that the terminal sent.
 */
export async function withProgress<Result>(
  work: (controls: Required<Controls>, line: ProgressLine) => Promise<Result>,
): Promise<Result> {
  const line = new ProgressLine();
  const stopper = new AbortController();
  const stop = (): void => stopper.abort();
  const onNote = (text: string): void => {
    line.clear();
    note(`note: ${text}`);
  };
  for (const name of STOP_EVENTS) process.on(name, stop);
  try {
    const onProgress = (progress: Progress): void => line.update(progress);
    return await work({ signal: stopper.signal, onNote, onProgress }, line);
  } finally {
    line.clear();
    for (const name of STOP_EVENTS) process.off(name, stop);
  }
}
