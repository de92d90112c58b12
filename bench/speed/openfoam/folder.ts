// Writes, runs and reads a case of OpenFOAM's on a box of one block.
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { makeFolder } from '../../../src/io/files.ts';
import { execute } from '../process.ts';

/** Debian's package needs to be told where its files are. */
const ENVIRONMENT = { WM_PROJECT_DIR: '/usr/share/openfoam', ...process.env };

export const HAS_OPENFOAM: boolean = ['blockMesh', 'simpleFoam', 'interFoam'].every((program) =>
  (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, program))),
);

/** A time at which the solver wrote its fields. */
export interface Written {
  time: number;
  /** Processor seconds from the solver's start. Meshing is not counted. */
  seconds: number;
  /** A field's values in the cells, x fastest, with a vector's components side by side. */
  read(field: string): Float64Array;
}

const FACES = {
  left: '(0 4 7 3)',
  right: '(1 2 6 5)',
  bottom: '(0 1 5 4)',
  top: '(3 7 6 2)',
  back: '(0 3 2 1)',
  front: '(4 5 6 7)',
};

/** The walls `left`, `right`, ... of a box at the origin. With two sizes, it is plane. */
export function blockMesh(sizes: number[], cells: number[], grading: string = '1'): string {
  const [x, y, z = 1] = sizes;
  const isPlane = sizes.length === 2;
  const corners = [0, z].map((at) => `(0 0 ${at}) (${x} 0 ${at}) (${x} ${y} ${at}) (0 ${y} ${at})`);
  const sides = Object.entries(FACES).map(
    ([name, face], side) =>
      `${name} { type ${isPlane && side >= 4 ? 'empty' : 'wall'}; faces (${face}); }`,
  );
  return `
    vertices (${corners.join(' ')});
    blocks (hex (0 1 2 3 4 5 6 7) (${cells[0]} ${cells[1]} ${cells[2] ?? 1})
      simpleGrading (${grading} ${grading} ${isPlane ? 1 : grading}));
    boundary (${sides.join('\n')});`;
}

export function control(end: number, step: number, stepsBetweenWrites: number): string {
  return `
    startFrom startTime; startTime 0; stopAt endTime; endTime ${end}; deltaT ${step};
    writeControl timeStep; writeInterval ${stepsBetweenWrites}; writeFormat binary;
    runTimeModifiable false;`;
}

/** A field's file. `sides` holds the conditions, by name or by pattern. */
export function field(dimensions: string, values: string, sides: string): string {
  return `
    dimensions [${dimensions} 0 0 0 0];
    internalField ${values};
    boundaryField { ${sides} empty { type empty; } }`;
}

function withHeader(path: string, body: string): string {
  const kind = path === '0/U' ? 'volVectorField' : 'volScalarField';
  const type = path.startsWith('0/') ? kind : 'dictionary';
  return `FoamFile { version 2.0; format ascii; class ${type}; object ${path.split('/')[1]}; }\n${body}\n`;
}

function readField(file: string): Float64Array {
  const bytes = readFileSync(file);
  const head = /internalField\s+nonuniform List<(\w+)>\s+(\d+)\s*\(/.exec(
    bytes.toString('latin1', 0, 4096),
  );
  if (!head) throw new Error(`${file} holds no list of values.`);
  const start = head.index + head[0].length;
  const count = Number(head[2]) * (head[1] === 'vector' ? 3 : 1);
  return Float64Array.from({ length: count }, (_, k) => bytes.readDoubleLE(start + 8 * k));
}

function call(program: string, folder: string, limit: number): string {
  // The limit is on processor time, so that a busy machine does not cut the solver short.
  const words = ['sh', '-c', `ulimit -c 0; ulimit -t ${Math.ceil(limit)}; exec ${program}`];
  const { status, signal, stdout, stderr } = execute(words, { cwd: folder, env: ENVIRONMENT });
  if (status === 0 || signal === 'SIGKILL' || signal === 'SIGXCPU') return stdout;
  throw new Error(`${program} failed:\n${stdout.slice(-2000)}${stderr}`);
}

/** Solves a case, given as the text of each file, for at most `limit` seconds, and measures what it wrote. */
export function runOpenFoam<Result>(
  solver: string,
  files: Record<string, string>,
  measure: (written: Written[]) => Result,
  limit: number = 3600,
): Result {
  const folder = mkdtempSync(join(tmpdir(), 'meniscus-peer-'));
  try {
    for (const [path, body] of Object.entries(files)) {
      makeFolder(dirname(join(folder, path)));
      writeFileSync(join(folder, path), withHeader(path, body));
    }
    call('blockMesh', folder, 600);
    const log = call(solver, folder, limit);
    const present = new Set(readdirSync(folder));
    const written = [...log.matchAll(/^Time = (\S+)$.*?^ExecutionTime = (\S+)/gms)]
      .filter(([, name]) => present.has(name))
      .map(([, name, seconds]) => ({
        time: Number(name),
        seconds: Number(seconds),
        read: (field: string): Float64Array => readField(join(folder, name, field)),
      }));
    return measure(written);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
