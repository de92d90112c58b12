/**
 * The test flows of Ran and Yuan (2010) and of Bai, Ran and Yuan (2013), as they pose them: the
 * unknowns are the interior nodes of a unit square, and the boundary follows each step explicitly.
 * The residual is the solver's own, by the fifth-order upwind compact scheme.
 */
import { loadCase } from '../../../src/case/load.ts';
import { assembleFlow, type FlowSystem } from '../../../src/implicit/structured/flow-system.ts';
import { approximateInverse } from '../../../src/implicit/structured/methods.ts';
import { entriesOf } from '../../../src/implicit/structured/system.ts';
import { createFlowArena } from '../../../src/kernels/flow.ts';
import { gmres } from '../../../src/linalg/index.ts';
import { Equations } from '../../../src/physics/equations.ts';
import { estimateScales } from '../../../src/physics/scales.ts';

export type FlowName = 'Poiseuille' | 'Couette-Poiseuille' | 'modified cavity';

export const BETA = 100;
const INLET_PRESSURE = 10;

/** p, u and v of the modified cavity at Re 100, and the force along y that both papers leave out. */
function cavitySolution(x: number, y: number): number[] {
  const f = [
    x ** 4 - 2 * x ** 3 + x ** 2,
    4 * x ** 3 - 6 * x ** 2 + 2 * x,
    12 * x ** 2 - 12 * x + 2,
    24 * x - 12,
  ];
  const g = [y ** 4 - y ** 2, 4 * y ** 3 - 2 * y, 12 * y ** 2 - 2, 24 * y];
  const integral = x ** 5 / 5 - x ** 4 / 2 + x ** 3 / 3;
  const pressure =
    0.08 * (integral * g[3] + f[1] * g[1]) + 32 * f[0] ** 2 * (g[0] * g[2] - g[1] ** 2);
  const force =
    0.08 * (24 * integral + 2 * f[1] * g[2] + f[3] * g[0]) +
    32 * f[0] ** 2 * (g[0] * g[3] - g[1] * g[2]) -
    64 * g[0] * g[1] * (f[0] * f[2] - f[1] ** 2);
  return [pressure, 8 * f[0] * g[1], -8 * f[1] * g[0], force];
}

/** Solves one level's system, to two digits: more would not change the marching. */
export function solveLevel(system: FlowSystem, rhs: Float64Array): Float64Array {
  const preconditioner = approximateInverse('bssor', system);
  return gmres(entriesOf(system), rhs, { preconditioner, tolerance: 1e-2 }).solution;
}

export class PaperFlow {
  private readonly equations: Equations;
  private readonly state: Float64Array;
  private readonly residual: Float64Array;
  private readonly cells: number;
  /** For each entry of the system's vectors, its place in the state. */
  private readonly places: Int32Array;
  private readonly force: Float64Array;
  private readonly exact: Float64Array;

  /** `interior` nodes along each side. The flow starts from rest. */
  constructor(
    private readonly name: FlowName,
    private readonly interior: number,
    private readonly courant: number,
  ) {
    const cells = interior + 1;
    const axis = { range: [0, 1] as [number, number], cells };
    const viscosity = name === 'modified cavity' ? 0.01 : 1;
    const { problem } = loadCase({
      grid: { x: axis, y: axis },
      fluid: { viscosity },
      numerics: { beta: BETA },
    });
    this.cells = cells;
    this.equations = new Equations(problem, estimateScales(problem), createFlowArena(2 ** 25));
    this.state = this.equations.vector();
    this.residual = this.equations.vector();

    const index = (row: number): [number, number] => {
      const node = Math.floor(row / 3);
      return [1 + (node % interior), 1 + Math.floor(node / interior)];
    };
    const rows = { length: 3 * interior ** 2 };
    this.places = Int32Array.from(rows, (_, row) => this.placeOf(row % 3, ...index(row)));
    this.exact = Float64Array.from(rows, (_, row) => this.solutionAt(...index(row))[row % 3]);
    this.force = Float64Array.from(rows, (_, row) =>
      row % 3 === 2 ? this.solutionAt(...index(row))[3] : 0,
    );
    this.setBoundary();
  }

  /** The system of the present pseudo-time level. */
  linearise(courant = this.courant): { system: FlowSystem; rhs: Float64Array } {
    const { interior, cells, places, state, residual, equations } = this;
    const axis = {
      lengths: new Float64Array(interior).fill(1 / cells),
      gaps: new Float64Array(cells).fill(1 / cells),
      ends: ['fixed', 'fixed'] as const,
    };
    const system = assembleFlow({
      axes: [axis, axis],
      state: Float64Array.from(places, (place) => state[place]),
      diffusivities: equations.diffusivities,
      beta: BETA,
      kappa: 1.3,
      courant,
    });
    equations.residual(state, residual);
    const rhs = this.force.map(
      (force, row) =>
        system.steps[Math.floor(row / 3)] *
        (force - (row % 3 === 0 ? BETA : 1) * residual[places[row]]),
    );
    return { system, rhs };
  }

  /** Takes pseudo-time steps, each solved by `solve`. */
  march(levels: number, solve: (system: FlowSystem, rhs: Float64Array) => Float64Array): this {
    for (let level = 0; level < levels; level++) {
      const { system, rhs } = this.linearise();
      for (const [row, change] of solve(system, rhs).entries())
        this.state[this.places[row]] += change;
      this.setBoundary();
    }
    return this;
  }

  /** The largest error of the velocity. */
  error(): number {
    const errors = this.exact.map((exact, row) =>
      row % 3 === 0 ? 0 : Math.abs(this.state[this.places[row]] - exact),
    );
    return errors.reduce((a, b) => Math.max(a, b));
  }

  private placeOf(unknown: number, i: number, j: number): number {
    return unknown * this.equations.grid.stride + i + j * (this.cells + 1);
  }

  /** p, u, v and the force along y. */
  private solutionAt(i: number, j: number): number[] {
    const [x, y] = [i / this.cells, j / this.cells];
    if (this.name === 'modified cavity') return cavitySolution(x, y);
    const lid = Number(this.name === 'Couette-Poiseuille');
    return [INLET_PRESSURE * (1 - x), (INLET_PRESSURE / 2) * (y - y * y) + lid * y, 0, 0];
  }

  /** The cavity has all values given. The channels have no normal slope of p at walls, or of u at ends. */
  private setBoundary(): void {
    const { cells, state } = this;
    const set = (i: number, j: number, copied: number, inner: [number, number]): void => {
      const exact = this.solutionAt(i, j);
      for (let k = 0; k < 3; k++) {
        const copies = k === copied && this.name !== 'modified cavity';
        state[this.placeOf(k, i, j)] = copies ? state[this.placeOf(k, ...inner)] : exact[k];
      }
    };
    for (const [side, inner] of [
      [0, 1],
      [cells, cells - 1],
    ]) {
      for (let j = 1; j < cells; j++) set(side, j, 1, [inner, j]);
    }
    for (const [side, inner] of [
      [0, 1],
      [cells, cells - 1],
    ]) {
      for (let i = 0; i <= cells; i++) set(i, side, 0, [i, inner]);
    }
  }
}
