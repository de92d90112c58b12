/**
 * The matrix product beside ml-matrix's, and the memory of `analyze modes` beside its data's:
 * `npx tsx bench/algebra.ts`, after `npm run build`. Exits with 1 if either misses its target.
 */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Matrix as LibraryMatrix } from 'ml-matrix';
import { print } from '../src/cli/print.ts';
import { formatBytes, formatNumber, printTable } from '../src/cli/table.ts';
import { writeAtomically } from '../src/io/files.ts';
import { frameFile, RUN_FILES } from '../src/io/layout.ts';
import { formatCollection } from '../src/io/vtk-collection.ts';
import { encodeFrame } from '../src/io/vtk-writer.ts';
import { fromFunction } from '../src/linalg/dense/matrix.ts';
import { multiply } from '../src/linalg/dense/product.ts';
import { seededRandom } from '../src/linalg/random.ts';
import { framesOf } from './reproduce/papers/waves.ts';
import { leastSeconds } from './speed/timing.ts';

const COMMAND = process.argv[2] ?? fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const [FRAMES, NODES] = [200, 256];

/** Makes a child process end its stderr with its peak memory in kilobytes. */
const REPORT_MEMORY = `data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))`;

function productIsFast(): boolean {
  const rows = [256, 512, 777].map((size) => {
    const ours = fromFunction(size, size, seededRandom(size).normal);
    const theirs = LibraryMatrix.from1DArray(size, size, Array.from(ours.data));
    const rates = [() => multiply(ours, ours), () => theirs.mmul(theirs)].map(
      (work) => (2 * size ** 3) / leastSeconds(work) / 1e9,
    );
    return [size, ...rates, rates[0] / rates[1]];
  });
  printTable(
    ['size', 'our GFlop/s', "ml-matrix's", 'ratio (at least 4)'],
    rows.map((row) => row.map((figure) => formatNumber(figure, 3))),
  );
  return rows.every((row) => row[3] >= 4);
}

function meniscus(...commandLine: string[]): number {
  const { status, stderr } = spawnSync(
    process.execPath,
    ['--import', REPORT_MEMORY, COMMAND, ...commandLine],
    { encoding: 'utf8' },
  );
  if (status !== 0) throw new Error(stderr);
  return 1024 * Number(stderr.trim().split('\n').at(-1));
}

/** A small run's folder, with its frames replaced by large ones of two noisy waves. */
function writeLargeRun(folder: string): void {
  meniscus('run', 'taylor-green', '--out', folder, '--no-pictures');
  const { uniform } = seededRandom(1);
  const wave =
    (frequency: number) =>
    (x: number, y: number, time: number): number =>
      y * Math.cos(2 * Math.PI * (x - frequency * time)) + 0.01 * uniform();
  const entries = Array.from({ length: FRAMES }, (_, index) => ({
    time: index / 10,
    file: frameFile(index),
  }));
  for (const { time, file } of entries) {
    const [frame] = framesOf({ u: wave(0.7), v: wave(1.9), p: () => 0 }, [time], NODES - 1);
    writeAtomically(join(folder, file), encodeFrame(frame));
  }
  writeAtomically(join(folder, RUN_FILES.collection), formatCollection(entries));
}

function modesAreLean(): boolean {
  const folder = mkdtempSync(join(tmpdir(), 'meniscus-'));
  try {
    writeLargeRun(join(folder, 'run'));
    const peak = meniscus('analyze', 'modes', join(folder, 'run'), '--out', join(folder, 'modes'));
    const data = 8 * 2 * FRAMES * NODES ** 2;
    print(`\nanalyze modes on u and v of ${FRAMES} frames of ${NODES}^2`);
    printTable(
      ['data', 'whole process', 'ratio (at most 2)'],
      [[formatBytes(data), formatBytes(peak), formatNumber(peak / data, 3)]],
    );
    return peak <= 2 * data;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

process.exitCode = [productIsFast(), modesAreLean()].every(Boolean) ? 0 : 1;
