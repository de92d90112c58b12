// What a cell, a step and a start cost.
import { attempt, COMMAND, middle, type OurAttempt, repeated } from './meniscus.ts';
import type { Peers } from './peers.ts';
import { executeNode } from './process.ts';
import { atMost, type Findings, figure, type Row } from './row.ts';

/** The time of simpleFoam's cavity on the core for which the target of a step is stated. */
const STANDARD_CORE = 40;

const cellsOf = ({ cells }: OurAttempt): number =>
  cells.reduce((product, count) => product * count);

function timed(name: string, n: number, settings: string[] = []): OurAttempt {
  const first = attempt({ name }, n, settings);
  if (Number.isNaN(first.error)) throw new Error(`${name}, n = ${n}: ${first.summary.failure}`);
  return repeated({ name }, first);
}

function tenfold(work: string, small: OurAttempt, large: OurAttempt): Row[] {
  const { steady } = small.summary;
  const cost = ({ seconds, summary }: OurAttempt): number => seconds / (steady ? 1 : summary.steps);
  const memory = large.summary.work.bytes / small.summary.work.bytes;
  const run = `${steady ? 'Cavity' : 'A step of the shear layer'}, ${small.n}^2 to ${large.n}^2`;
  return [
    { work, run, seconds: cost(large), ...atMost(cost(large) / cost(small), 15, 'times the time') },
    { work, run: "the same, the solver's arrays", ...atMost(memory, 11, 'times the memory') },
  ];
}

export function growth(): Findings {
  const [small, tenTimes, large] = [128, 405, 512].map((n) => timed('cavity', n));
  const perCell = large.seconds / cellsOf(large) / (small.seconds / cellsOf(small));
  const [fewer, more] = [128, 405].map((n) =>
    timed('shear-layer', n, [`time.step=${0.5 / n}`, `time.end=${15 / n}`, 'output.every=null']),
  );
  const work = 'Growth of the cavity';
  const kilobytes = large.whole.bytes / cellsOf(large) / 1000;
  return {
    rows: [
      {
        work,
        run: '128^2 to 512^2',
        seconds: large.seconds,
        ...atMost(perCell, 2, 'times the time a cell'),
      },
      { work, run: '512^2, peak memory of the process', ...atMost(kilobytes, 2, 'kB a cell') },
      ...tenfold('Ten times the cells', small, tenTimes),
      ...tenfold('Ten times the cells', fewer, more),
    ],
  };
}

function perStep(peers: Peers, ours: OurAttempt): Row[] {
  const nanoseconds = (1e9 * ours.seconds) / ours.summary.steps / cellsOf(ours);
  const foam = peers.attempts('cavity').at(-1);
  const work = '3D Taylor-Green, 64^3';
  const run = `to t = ${ours.summary.time}: ${ours.summary.steps} steps and the start`;
  const rows: Row[] = [
    { work, run, seconds: ours.seconds, result: `${figure(nanoseconds)} ns a node and step` },
  ];
  if (foam) {
    rows.push({
      work,
      run: `scaled to a core where simpleFoam's cavity takes ${STANDARD_CORE} s`,
      ...atMost((nanoseconds * STANDARD_CORE) / foam.seconds, 1000, 'ns a node and step'),
    });
  }
  const kilobytes = ours.whole.bytes / cellsOf(ours) / 1000;
  rows.push({ work, run: 'peak memory of the process', ...atMost(kilobytes, 1.5, 'kB a node') });
  return rows;
}

export function step(peers: Peers): Findings {
  return { rows: perStep(peers, timed('taylor-green-3d', 64, ['time.end=1', 'output.every=1'])) };
}

/** Once the vortex has broken down, a step takes more iterations. */
export function turbulentStep(peers: Peers): Findings {
  return { rows: perStep(peers, timed('taylor-green-3d', 64)) };
}

export function startUp(): Findings {
  const [empty, seconds] = [
    ['--eval', ''],
    [COMMAND, '--help'],
  ].map((words) => middle(Array.from({ length: 11 }, () => executeNode(words).seconds)));
  const comparison = atMost(seconds / empty, 2, 'times an empty script');
  return { rows: [{ work: 'Start-up', run: '`meniscus --help`', seconds, ...comparison }] };
}
