/** Time to an accurate answer, beside OpenFOAM's: `npm run bench -- [rows...]`. See docs/performance.md. */
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { print } from '../src/cli/print.ts';
import { makeFolder, readIfPresent, writeAtomically } from '../src/io/files.ts';
import { chartPng } from '../src/render/chart.ts';
import { bodies } from './speed/bodies.ts';
import { growth, startUp, step, turbulentStep } from './speed/costs.ts';
import { HAS_OPENFOAM } from './speed/openfoam/folder.ts';
import { Peers } from './speed/peers.ts';
import { IS_PINNED } from './speed/process.ts';
import { bubble, cavity, cube, vortex } from './speed/races.ts';
import { roofline } from './speed/roofline.ts';
import { type Curve, type Findings, formatMarkdown, type Row } from './speed/row.ts';

const ROWS: Record<string, (peers: Peers) => Findings | Promise<Findings>> = {
  cavity,
  'taylor-green': vortex,
  bubble,
  'cavity-3d': cube,
  bodies,
  'step-3d': step,
  turbulence: turbulentStep,
  residual: roofline,
  growth,
  'start-up': startUp,
};

const SLOW = ['cavity-3d', 'turbulence'];

const FOLDER = fileURLToPath(new URL('.', import.meta.url));

/** The other benchmarks are the files here that export nothing, and the folders with a main.ts. */
function findScripts(): Map<string, string> {
  const files = readdirSync(FOLDER, { withFileTypes: true }).map((entry): [string, string] => [
    basename(entry.name, '.ts'),
    join(FOLDER, entry.name, entry.isDirectory() ? 'main.ts' : ''),
  ]);
  const isScript = (file: string): boolean =>
    file.endsWith('.ts') && !/^export /m.test(readIfPresent(file) ?? 'export ');
  return new Map(files.filter(([name, file]) => name !== 'main' && isScript(file)));
}

function plot(title: string, curves: Curve[]): Uint8Array {
  return chartPng({
    title,
    x: { label: 'CPU seconds of the solver', log: true },
    y: { label: 'error', log: true },
    series: curves
      .filter(({ attempts }) => attempts.length > 0)
      .map(({ name, attempts }) => ({
        name,
        x: attempts.map(({ seconds }) => seconds),
        y: attempts.map(({ error }) => error),
        style: 'line-points',
      })),
  });
}

interface Flags {
  out: string;
  full?: boolean;
  peers: boolean;
  peersFrom?: string;
}

function describePeers({ peers, peersFrom }: Flags): string {
  if (peersFrom) return "OpenFOAM's figures are from an earlier run.";
  if (!peers) return 'OpenFOAM was left out, so nothing is compared with a peer.';
  return HAS_OPENFOAM
    ? 'OpenFOAM ran in this same run.'
    : 'OpenFOAM is not installed, so nothing is compared with a peer.';
}

async function measure(names: string[], flags: Flags): Promise<void> {
  const { out, peersFrom } = flags;
  const earlier = peersFrom ? JSON.parse(readFileSync(peersFrom, 'utf8')) : {};
  const peers = new Peers(flags.peers && HAS_OPENFOAM && !peersFrom, earlier);
  const core = IS_PINNED ? 'one core' : 'any core';
  const setting = `${cpus()[0]?.model ?? 'Unknown processor'}, ${core}, Node ${process.versions.node}. ${describePeers(flags)}\n`;
  print(setting);
  makeFolder(out);

  const rows: Row[] = [];
  for (const name of names) {
    console.error(`Measuring ${name}`);
    const { rows: found, curves } = await ROWS[name](peers);
    rows.push(...found);
    if (curves)
      writeAtomically(join(out, `${name}.png`), plot(found[0].work.split(', to')[0], curves));
    writeAtomically(join(out, 'table.md'), `${setting}\n${formatMarkdown(rows)}\n`);
    if (Object.keys(peers.results).length === 0) continue;
    writeAtomically(join(out, 'peers.json'), `${JSON.stringify(peers.results, null, 2)}\n`);
  }
  print(formatMarkdown(rows));
  print(`\nThe table and the plots of error against time are in ${out}.`);
  process.exitCode = rows.some(({ met }) => met === false) ? 1 : 0;
}

const scripts = findScripts();
const script = scripts.get(process.argv[2]);
if (script) {
  const words = [...process.execArgv, script, ...process.argv.slice(3)];
  process.exitCode = spawnSync(process.execPath, words, { stdio: 'inherit' }).status ?? 1;
} else {
  const known = Object.keys(ROWS);
  const choices = `Rows: ${known.join(', ')}.\nOther benchmarks, one at a time and with their own arguments: ${[...scripts.keys()].join(', ')}.`;
  const command = new Command('npm run bench --')
    .argument('[rows...]', 'the rows to measure; by default all but the slow ones')
    .option('--full', `add the slow rows: ${SLOW.join(', ')}`)
    .option('--out <folder>', 'where to write the table and the plots', 'output/bench')
    .option('--no-peers', 'do not run OpenFOAM')
    .option('--peers-from <file>', "take OpenFOAM's figures from an earlier peers.json")
    .addHelpText('after', `\n${choices}`)
    .exitOverride((error) => process.exit(error.exitCode === 0 ? 0 : 2))
    .parse();
  const flags = command.opts<Flags>();
  const unknown = command.args.find((name) => !known.includes(name));
  if (unknown) command.error(`There is no row "${unknown}".\n${choices}`);
  const usual = known.filter((name) => flags.full || !SLOW.includes(name));
  await measure(command.args.length > 0 ? command.args : usual, flags);
}
