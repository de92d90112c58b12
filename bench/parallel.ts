// What several workers gain, what they send each other, and what that suggests for many more.
// Usage: npm run bench:parallel [-- speed | messages | large]. It exits with 1 if a target is missed.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { median } from 'd3-array';
import { print } from '../src/cli/print.ts';
import { formatBytes, printTable } from '../src/cli/table.ts';
import { openCase } from '../src/io/case-file.ts';
import { wallSeconds } from '../src/io/clock.ts';
import { packagePath } from '../src/io/package.ts';
import type { Summary } from '../src/io/summary.ts';
import { startThreads, threadModule } from '../src/parallel/threads.ts';
import type { Traffic } from '../src/parallel/transport.ts';
import { Crew } from '../src/run/crew.ts';
import { createSimulation } from '../src/simulation/create.ts';
import type { Simulation } from '../src/simulation/simulation.ts';

interface Trial {
  title: string;
  name: string;
  set: string[];
}

function vortex(cells: number[], steps: number): Trial {
  const step = 3.2 / cells[0];
  const axes = cells.flatMap((count, axis) => [
    `grid.${'xyz'[axis]}.cells=${count}`,
    `grid.${'xyz'[axis]}.range=[0, ${(2 * count) / cells[0]}*pi]`,
  ]);
  const time = [`time.step=${step}`, `time.end=${steps * step}`];
  return {
    title: `vortex, ${cells.join(' x ')}`,
    name: 'taylor-green-3d',
    set: [...axes, ...time, 'checks=null'],
  };
}

function bubble(steps: number): Trial {
  const grid = ['grid.x.range=[0, 1]', 'grid.x.cells=256', 'grid.y.cells=512'];
  return {
    title: 'bubble, 256 x 512',
    name: 'rising-bubble',
    set: [...grid, 'time.step=0.001', `time.end=${steps / 1000}`, 'checks=null'],
  };
}

const cube = (steps: number): Trial => vortex([64, 64, 64], steps);

/** A short run shows what the start costs. It is held to the same target. */
const TARGETS: [trial: (steps: number) => Trial, steps: number[], speedUp: number][] = [
  [cube, [20, 100], 1.7],
  [bubble, [40, 160], 1.5],
];

const ROUNDS = 3;

/** An InfiniBand network of modest age: seconds for a message, and bytes in a second. */
const NETWORK = { latency: 2e-6, bandwidth: 1e10 };

const launcher = ['mpiexec.mpich', 'mpiexec'].find((program) =>
  /HYDRA/.test(String(spawnSync(program, ['--version']).stdout)),
);

/** Runs the built command as a user would. */
function runCommand({ name, set }: Trial, flags: string[], prefix: string[] = []): Summary {
  const out = mkdtempSync(join(tmpdir(), 'meniscus-'));
  const [program, ...words] = [
    ...[...prefix, process.execPath, packagePath('dist', 'cli.js'), 'run', name],
    ...['--json', '--no-pictures', `--out=${out}`, ...flags, ...set.map((each) => `--set=${each}`)],
  ];
  try {
    return JSON.parse(
      execFileSync(program, words, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }),
    );
  } finally {
    rmSync(out, { recursive: true });
  }
}

/**
 * The solver's time on the clock includes its set-up, and the start of the other workers. The teams
 * take turns, so that a change in the machine's speed falls on all of them.
 */
function compareTeams(trial: Trial, target: number): (string | number)[][] {
  const teams: [string, () => Summary][] = [
    ['1', () => runCommand(trial, ['--workers=1'])],
    ['2 threads', () => runCommand(trial, ['--workers=2'])],
  ];
  if (launcher) teams.push(['2 ranks', () => runCommand(trial, [], [launcher, '-n', '2'])]);
  const rounds = Array.from({ length: ROUNDS }, () => teams.map(([, run]) => run()));
  const seconds = teams.map(
    (_, team) => median(rounds, (round) => round[team].timings.solver) ?? 0,
  );
  return teams.map(([workers], team) => {
    const { steps, work } = rounds[0][team];
    const gain = seconds[0] / seconds[team];
    const verdict = team === 0 ? '' : `${target}, ${gain >= target ? 'met' : 'MISSED'}`;
    return [
      trial.title,
      steps,
      workers,
      work.linearIterations,
      seconds[team].toFixed(2),
      gain.toFixed(2),
      verdict,
    ];
  });
}

function measureSpeed(): boolean {
  const rows = TARGETS.flatMap(([trial, lengths, target]) =>
    lengths.flatMap((steps) => compareTeams(trial(steps), target)),
  );
  printTable(['case', 'steps', 'workers', 'iterations', 'seconds', 'speed-up', 'target'], rows);
  print(`The load average is ${loadavg()[0].toFixed(1)}.\n`);
  return !rows.flat().join().includes('MISSED');
}

/** The mean growth of some counts in a step, once the first steps, which differ, are past. */
function perStep<Counts extends object>(simulation: Simulation, read: () => Counts): Counts {
  const [skipped, counted] = [3, 3];
  for (let step = 0; step < skipped; step++) simulation.advance();
  const before = new Map(Object.entries(read()));
  for (let step = 0; step < counted; step++) simulation.advance();
  const growth = Object.entries(read()).map(([name, count]) => [
    name,
    (count - before.get(name)) / counted,
  ]);
  return Object.fromEntries(growth);
}

async function trafficOf({ name, set }: Trial, workers: number): Promise<Traffic> {
  const entry = threadModule('../src/run/worker', import.meta.url);
  const { team, stop } = await startThreads(workers, entry);
  try {
    return perStep(new Crew(openCase(name, set).loaded, {}, team), () => ({ ...team.traffic }));
  } finally {
    await stop();
  }
}

/**
 * Strong scaling on 64 x 64 x 4096 cells. Messages depend on a plane's size and on a slab's
 * thickness, so they are counted on a team with such slabs, just large enough to join its compact
 * solves between near ranks as a larger one does. A gather takes log2(P) latencies and brings in
 * all P parts.
 */
async function printModel(): Promise<void> {
  const [side, planes] = [64, 4096];
  const { name, set } = cube(6);
  const simulation = createSimulation(openCase(name, set).loaded.problem);
  const alone = (planes / side) * perStep(simulation, () => ({ seconds: wallSeconds() })).seconds;
  const rows = [];
  for (const [ranks, team] of [
    [16, 4],
    [64, 6],
    [128, 10],
    [256, 16],
  ]) {
    const sent = await trafficOf(vortex([side, side, (team * planes) / ranks], 6), team);
    const latencies = sent.exchanges + sent.gathers * Math.log2(ranks);
    const bytes = sent.exchangedBytes + sent.gatheredBytes * ranks;
    const seconds = alone / ranks + latencies * NETWORK.latency + bytes / NETWORK.bandwidth;
    rows.push([
      ranks,
      Math.round(sent.exchanges),
      formatBytes(sent.exchangedBytes),
      Math.round(sent.gathers),
      formatBytes(sent.gatheredBytes),
      seconds.toFixed(3),
      (alone / seconds).toFixed(0),
    ]);
  }
  print(`A model, not a measurement. One worker would take ${alone.toFixed(1)} s a step.`);
  printTable(['ranks', 'exchanges', 'sent', 'gathers', 'sent', 'seconds a step', 'speed-up'], rows);
}

async function measureMessages(): Promise<boolean> {
  const rows = [];
  for (const trial of [cube(6), bubble(6)]) {
    const { exchanges, exchangedBytes, gathers, gatheredBytes } = await trafficOf(trial, 2);
    rows.push([
      trial.title,
      Math.round(exchanges),
      formatBytes(exchangedBytes),
      Math.round(gathers),
      formatBytes(gatheredBytes),
    ]);
  }
  printTable(['one of two workers, a step', 'exchanges', 'sent', 'gathers', 'sent'], rows);
  print();
  await printModel();
  return true;
}

function measureLarge(): boolean {
  const { title, ...rest } = vortex([192, 192, 192], 2);
  const { status, steps, workers, work, timings } = runCommand({ title, ...rest }, []);
  printTable(
    ['case', 'status', 'steps', 'workers', 'memory', 'seconds'],
    [[title, status, steps, workers, formatBytes(work.bytes), timings.total.toFixed(0)]],
  );
  return status === 'completed';
}

const PARTS: Record<string, () => boolean | Promise<boolean>> = {
  speed: measureSpeed,
  messages: measureMessages,
  large: measureLarge,
};

for (const part of process.argv.length > 2 ? process.argv.slice(2) : ['speed', 'messages']) {
  if (!Object.hasOwn(PARTS, part)) throw new Error(`Choose from ${Object.keys(PARTS).join(', ')}.`);
  if (!(await PARTS[part]())) process.exitCode = 1;
}
