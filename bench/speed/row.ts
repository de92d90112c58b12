import { formatNumber } from '../../src/cli/table.ts';
import type { Attempt } from './accuracy.ts';

/** One line of the benchmark's table. */
export interface Row {
  work: string;
  run: string;
  error?: number;
  seconds?: number;
  /** The figure that the target is about, in words. */
  result?: string;
  target?: string;
  /** Absent where there is no target, or no peer to compare with. */
  met?: boolean;
}

/** A solver's error against its time, as the grid is refined. */
export interface Curve {
  name: string;
  attempts: Attempt[];
}

export interface Findings {
  rows: Row[];
  curves?: Curve[];
}

export const figure = (value: number): string => formatNumber(Number(value.toPrecision(3)));

/** Our time beside a peer's, which is absent when OpenFOAM is. */
export function sooner(
  seconds: number,
  peer: Attempt | undefined,
  least?: number,
): Pick<Row, 'seconds' | 'result' | 'target' | 'met'> {
  const target = least === undefined ? undefined : `${least} times`;
  if (!peer) return { seconds, target };
  const ratio = peer.seconds / seconds;
  const met = least === undefined ? undefined : ratio >= least;
  return { seconds, result: `${figure(ratio)} times sooner`, target, met };
}

export function atMost(
  value: number,
  most: number,
  unit: string,
): Pick<Row, 'result' | 'target' | 'met'> {
  return { result: `${figure(value)} ${unit}`, target: `at most ${most}`, met: value <= most };
}

export function formatMarkdown(rows: Row[]): string {
  const header = ['Work', 'Run', 'Error', 'CPU seconds', 'Result', 'Target', 'Met'];
  const body = rows.map(({ work, run, error, seconds, result = '', target = '', met }, index) => [
    work === rows[index - 1]?.work ? '' : work,
    run,
    error === undefined ? '' : error < 1e-4 ? error.toExponential(1) : `${figure(100 * error)}%`,
    seconds === undefined ? '' : figure(seconds),
    result,
    target,
    met === undefined ? '' : met ? 'yes' : '**no**',
  ]);
  return [header, header.map(() => '---'), ...body]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}
