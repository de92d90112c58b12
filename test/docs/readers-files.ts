import { mkdirSync, writeFileSync } from 'node:fs';
import { initCase } from '../../src/index.ts';
import { formatCsv } from '../../src/io/csv-writer.ts';

function writeTable(file, header, row) {
  const rows = Array.from({ length: 81 }, (_, k) => row(k / 20));
  writeFileSync(file, formatCsv(header, rows));
}

/** A travelling wave with one invalid vector, as a PIV system exports it. */
function writeVectors(file, phase) {
  const vectors = Array.from({ length: 144 }, (_, k) => {
    const [x, y] = [k % 12, Math.floor(k / 12)];
    return [x, y, Math.sin(y / 4 + phase), Math.cos(x / 4), k === 50 ? -1 : 1].join(', ');
  });
  const header = 'VARIABLES="X mm", "Y mm", "U m/s", "V m/s", "CHC", ZONE I=12, J=12, F=POINT';
  writeFileSync(file, [header, ...vectors].join('\n'));
}

/** The files that the examples take the reader to have. */
export function writeReadersFiles() {
  writeTable('decay.csv', ['t', 'u'], (t) => [t, 2 * Math.exp(-t) + 0.5]);
  writeTable('signals.csv', ['t', 'a'], (t) => [t, 1 / (1 + 9 * Math.exp(-2 * t))]);
  writeTable('profile.csv', ['x', 'phi'], (t) => [t - 2, (1 + Math.tanh(2 * (t - 2))) / 2]);
  writeFileSync('pier.csv', 'x,y\n-3,-1\n-2,-1\n-2,1\n-3,1\n');
  writeFileSync('e387.dat', 'A wing\n1 0\n0.4 0.2\n0 0\n0.4 -0.1\n1 0\n');

  writeVectors('field.vec', 0);
  mkdirSync('piv');
  for (let frame = 0; frame < 8; frame++) writeVectors(`piv/${frame}.vec`, frame);
  mkdirSync('flows');
  initCase('couette', 'flows/couette.yaml');
}
