import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const STEADY = `title: Small cavity
parameters: { Re: 10, n: 10 }
grid:
  x: { range: [-1, 0], cells: n }
  y: { range: [0, 1], cells: n }
fluid:
  viscosity: 1/Re
boundaries:
  top: { type: wall, u: 1 }
`;

export const UNSTEADY = `parameters: { nu: 0.05 }
grid:
  x: { range: [0, 2*pi], cells: 10, periodic: true }
  y: { range: [0, pi], cells: 12, cluster: { at: start, ratio: 2 } }
fluid: { viscosity: nu }
boundaries: { bottom: { type: slip }, top: { type: slip } }
initial: { u: sin(x)*cos(y), v: -cos(x)*sin(y) }
probes: { middle: [1, 1] }
time: { end: 2 }
output: { every: 0.1, checkpointEvery: 1 }
`;

/** Saves a case in a folder, and returns its path. */
export function saveCase(folder: string, text: string | Uint8Array, name = 'écoulement 1.yaml') {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

/** Every file under a folder, by its path there, with its bytes as text. */
export function contentsOf(folder: string): Record<string, string> {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name) => [name.replaceAll('\\', '/'), readFileSync(join(folder, name), 'latin1')]);
  return Object.fromEntries(files.sort());
}
