// Time to a given accuracy, beside the peers.
import { formatCells } from '../../src/cli/table.ts';
import type { Run } from '../../src/io/open-run.ts';
import { type Attempt, cavityError, largestError } from './accuracy.ts';
import { loosened, type OurAttempt, refine, type Task } from './meniscus.ts';
import { ACCURACY, type Peers } from './peers.ts';
import { type Curve, type Findings, type Row, sooner } from './row.ts';

interface Race {
  work: string;
  task: Task;
  grids: number[];
  accuracy: number;
  /** The run that ours are compared with, and how many times sooner they are to be. */
  rival: Attempt | undefined;
  least: { solver: number; whole?: number };
  peerRows: Omit<Row, 'work'>[];
  peerCurves: Curve[];
}

/** Basilisk of June 2025 and OpenFOAM v1912 on one machine: error, and time over the peer's. */
const BASILISK = {
  vortex: [
    { cells: [128, 128], error: 1.0e-4, share: 0.55 / 40 },
    { cells: [256, 256], error: 2.1e-5, share: 4.2 / 40 },
  ],
  bubble: [
    { cells: [32, 128], error: 1.9e-3, share: 1.8 / 9.7 },
    { cells: [64, 256], error: 5e-4, share: 15 / 9.7 },
  ],
};

function basilisk(name: keyof typeof BASILISK, peer: Attempt | undefined): Curve {
  const attempts = peer
    ? BASILISK[name].map(({ share, ...rest }) => ({ ...rest, seconds: share * peer.seconds }))
    : [];
  return { name: 'Basilisk (derived)', attempts };
}

function peerRow({ name, attempts }: Curve, index: number = -1): Omit<Row, 'work'>[] {
  const chosen = attempts.at(index);
  if (!chosen) return [];
  const { cells, error, seconds } = chosen;
  return [{ run: `${name}, ${formatCells(cells)}`, error, seconds }];
}

function ourRows({ accuracy, rival, least }: Race, ours: OurAttempt): Omit<Row, 'work'>[] {
  const { cells, settings, error, seconds, whole } = ours;
  const how = settings.length === 0 ? 'defaults' : `with hindsight, \`${settings[0]}\``;
  const rows = [
    {
      run: `Meniscus, ${formatCells(cells)}, ${how}`,
      error,
      ...sooner(seconds, rival, least.solver),
    },
    { run: 'the same, whole process', ...sooner(whole.seconds, rival, least.whole) },
  ];
  return error <= accuracy ? rows : rows.map((row) => ({ ...row, met: false }));
}

function hold(race: Race): Findings {
  const { work, task, grids, accuracy, peerRows, peerCurves } = race;
  const { attempts, best } = refine(task, grids, accuracy);
  const loose = best.error <= accuracy ? loosened(task, best, accuracy) : undefined;
  const ours = [best, ...(loose ? [loose] : [])].flatMap((run) => ourRows(race, run));
  return {
    rows: [...peerRows, ...ours].map((row) => ({ work, ...row })),
    curves: [{ name: 'Meniscus, defaults', attempts }, ...peerCurves],
  };
}

const extremaError = (run: Run): number => cavityError(run.frame());

export function cavity(peers: Peers): Findings {
  const foam = { name: 'simpleFoam, graded', attempts: peers.attempts('cavity') };
  return hold({
    work: 'Cavity, Re 1000, to 0.1%',
    task: { name: 'cavity', errorOf: extremaError },
    grids: [24, 32, 40, 48, 56, 64, 80, 96],
    accuracy: ACCURACY.cavity,
    rival: foam.attempts.at(-1),
    least: { solver: 200, whole: 60 },
    peerRows: peerRow(foam),
    peerCurves: [foam],
  });
}

export function cube(peers: Peers): Findings {
  const foam = { name: 'simpleFoam, graded', attempts: peers.attempts('cube') };
  const remark = (row: Omit<Row, 'work'>): Omit<Row, 'work'> =>
    (row.error ?? 0) <= ACCURACY.cube ? row : { ...row, result: 'short of 1%: a lower bound' };
  return hold({
    work: '3D cavity, Re 1000, to 1%',
    task: { name: 'cavity-3d', errorOf: extremaError },
    grids: [16, 20, 24, 26, 28, 32, 40, 48],
    accuracy: ACCURACY.cube,
    rival: foam.attempts.at(-1),
    least: { solver: 30 },
    peerRows: peerRow(foam).map(remark),
    peerCurves: [foam],
  });
}

export function vortex(peers: Peers): Findings {
  const derived = basilisk('vortex', peers.attempts('cavity').at(-1));
  const errorOf = ({ summary: { errors } }: Run): number => Math.max(errors.u.max, errors.v.max);
  return hold({
    work: '2D Taylor-Green, to 2e-5',
    task: { name: 'taylor-green', errorOf },
    grids: [24, 32, 36, 40, 44, 48, 56, 64],
    accuracy: 2e-5,
    rival: derived.attempts.at(-1),
    // That is 1/200 of simpleFoam's time on the cavity.
    least: { solver: 21 },
    peerRows: peerRow(derived),
    peerCurves: [derived],
  });
}

/** A run that loses more than 1e-10 of the bubble's volume has no error to its credit. */
function bubbleError(run: Run): number {
  const { velocityY, centroidY, volume } = run.history();
  if (volume.some((value) => Math.abs(value / volume[0] - 1) > 1e-10)) return Number.NaN;
  return largestError('rising-bubble', {
    peakVelocity: velocityY.reduce((most, value) => Math.max(most, value)),
    finalCentroid: centroidY[centroidY.length - 1],
  });
}

export function bubble(peers: Peers): Findings {
  const foam = { name: 'interFoam', attempts: peers.attempts('bubble') };
  const derived = basilisk('bubble', foam.attempts.at(-1));
  const race = {
    task: { name: 'rising-bubble', errorOf: bubbleError },
    grids: [32, 40, 48, 64, 80, 96, 128],
    rival: foam.attempts.at(-1),
    peerCurves: [foam, derived],
  };
  const rough = hold({
    ...race,
    work: 'Rising bubble, to 0.5%',
    accuracy: 5e-3,
    least: { solver: 2 },
    peerRows: peerRow(foam),
  });
  const fine = hold({
    ...race,
    work: 'Rising bubble, to 0.2%',
    accuracy: 2e-3,
    least: { solver: 5 },
    peerRows: peerRow(derived, 0),
  });
  return { rows: [...rough.rows, ...fine.rows], curves: fine.curves };
}
