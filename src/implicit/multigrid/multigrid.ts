import type { Grid } from '../../grid/grid.ts';
import type { FlowArena } from '../../kernels/flow.ts';
import { slabStart } from '../../parallel/team.ts';
import { coarsen, finestAxis } from './coarsening.ts';
import { type Kind, Level } from './level.ts';
import { coarserSplit, nodeCount, type Split } from './slabs.ts';
import { type Tables, type Transfer, transferTables } from './tables.ts';

/** The constants of a first-order system, in the flow's own scales. Lists are by lane. */
export interface Coefficients {
  inertia?: number[];
  diffusivity?: number[];
  /** The acceleration of each lane per unit of the last. */
  buoyancy?: number[];
  /** The axis along which each lane is the velocity, or -1. */
  direction?: number[];
  beta?: number;
  damping?: number;
  viscousReach?: number;
  /** By side: -1 if the fluid sticks, 0 if it slips, and if it is open, 1 over its nodes' length. */
  openings?: number[];
}

/** The kernel that builds a level's matrix from its state. */
export type Assembly = 'assembleFlow' | 'assembleTransport' | 'assemblePoisson';

const COARSEST_SWEEPS = 3;

/**
 * V(1,1) cycles with an ILU(0) smoother, on any number of cells. Each level's matrix is built
 * afresh from the state carried down to it, and given values get no correction on any level.
 * Each worker factors its own slab, and all of them hold the coarsest levels whole.
 */
export class Multigrid {
  private readonly levels: Level[];
  private readonly tables: Tables[] = [];
  private readonly constants: Float32Array;
  /** The kernels' description of some fields: four factors, then four addresses. */
  private readonly factors: Float32Array;
  private readonly addresses: Uint32Array;
  private readonly fieldBytes: number;
  private active = 0;

  /** Lengths are divided by `unit`. */
  constructor(
    private readonly arena: FlowArena,
    grid: Grid,
    kind: Kind,
    unit: number,
  ) {
    let axes = grid.axes.map((axis) => finestAxis(axis, unit));
    const { team } = grid;
    const nodes = nodeCount(axes);
    const planes = grid.axes[grid.dimensions - 1].count;
    const starts = Array.from({ length: team.size + 1 }, (_, rank) =>
      slabStart(planes, rank, team.size),
    );
    let split: Split = { team, starts, whole: team.size === 1 };
    this.levels = [new Level(arena, axes, kind, split)];
    for (let next = coarsen(axes); next; next = coarsen(axes)) {
      axes = next.map(({ axis }) => axis);
      const coarse = coarserSplit(split, next, nodes);
      this.levels.push(new Level(arena, axes, kind, coarse));
      this.tables.push(transferTables(arena, next, split, coarse, kind === 'scalar'));
      split = coarse;
    }
    this.constants = arena.singles(26);
    this.factors = arena.singles(8);
    this.addresses = new Uint32Array(this.factors.buffer, this.factors.byteOffset + 16, 4);
    this.fieldBytes = 4 * grid.stride;
  }

  get finest(): Level {
    return this.levels[0];
  }

  /** Sets an array of the finest level from the first fields of a vector, one for each factor. */
  load(
    array: 'right' | 'state' | 'free',
    fields: Float32Array,
    factors: number[],
    weights?: Float32Array,
  ): void {
    const { finest } = this;
    this.arena.kernels.packLevel(
      finest.address,
      finest[array].byteOffset,
      this.describe(fields, factors),
      weights?.byteOffset ?? 0,
    );
  }

  /** Sets the first fields of a vector to the solution's lanes, each times its factor. */
  unload(fields: Float32Array, factors: number[]): void {
    const { address, solution } = this.finest;
    this.arena.kernels.unpackLevel(address, solution.byteOffset, this.describe(fields, factors));
  }

  /** Builds and factors the levels, once `state` and `free` are loaded. One level is ILU alone. */
  assemble(assembly: Assembly, coefficients: Coefficients, mostLevels: number = Infinity): void {
    this.active = Math.min(mostLevels, this.levels.length);
    const { constants, levels } = this;
    const { kernels } = this.arena;
    const {
      inertia = [],
      diffusivity = [],
      buoyancy = [],
      direction = [],
      openings = [],
    } = coefficients;
    constants.fill(0).fill(-1, 12, 16);
    for (const [index, lanes] of [inertia, diffusivity, buoyancy, direction].entries())
      constants.set(lanes, 4 * index);
    constants.set(
      [
        coefficients.beta ?? 0,
        coefficients.viscousReach ?? 0,
        1,
        coefficients.damping ?? 0,
        ...openings,
      ],
      16,
    );

    for (const [depth, level] of levels.entries()) {
      level.fillHalo(level.state);
      kernels[assembly](level.address, constants.byteOffset);
      kernels.factorLevel(level.address, depth + 1 < this.active);
      constants[18] = 0;
      // Buoyancy stiffens as cells grow, and on coarse levels it makes the cycle diverge.
      constants.fill(0, 8, 12);
      if (depth + 1 === this.active) break;
      this.carryDown(
        depth,
        assembly === 'assemblePoisson' ? 'average' : 'inject',
        level.state,
        levels[depth + 1].state,
      );
      this.carryDown(depth, 'inject', level.free, levels[depth + 1].free);
    }
  }

  /** Solves approximately for the loaded right side, which it uses up. */
  cycle(depth: number = 0): void {
    const { kernels } = this.arena;
    const level = this.levels[depth];
    const coarse = depth + 1 < this.active ? this.levels[depth + 1] : undefined;
    kernels.startLevel(level.address);
    if (coarse) {
      level.fillHalo(level.solution);
      kernels.measureDefect(level.address);
      level.fillHalo(level.defect);
      this.carryDown(depth, 'restrict', level.defect, coarse.right);
      this.cycle(depth + 1);
      coarse.fillHalo(coarse.solution);
      this.transfer(this.tables[depth].prolong, level, level.solution, coarse, coarse.solution);
    }
    const sweeps = coarse ? 1 : depth > 0 ? COARSEST_SWEEPS : 0;
    for (let sweep = 0; sweep < sweeps; sweep++) {
      level.fillHalo(level.solution);
      kernels.improveLevel(level.address);
    }
  }

  private describe({ byteOffset }: Float32Array, factors: number[]): number {
    for (let lane = 0; lane < 4; lane++) {
      this.factors[lane] = lane < factors.length ? factors[lane] : 0;
      this.addresses[lane] = lane < factors.length ? byteOffset + lane * this.fieldBytes : 0;
    }
    return this.factors.byteOffset;
  }

  private carryDown(
    depth: number,
    transfer: Transfer,
    source: Float32Array,
    target: Float32Array,
  ): void {
    const [fine, coarse] = [this.levels[depth], this.levels[depth + 1]];
    target.fill(0);
    this.transfer(this.tables[depth][transfer], coarse, target, fine, source);
    if (coarse.split.whole && !fine.split.whole) coarse.share(target);
  }

  private transfer(
    tables: number[],
    to: Level,
    target: Float32Array,
    from: Level,
    source: Float32Array,
  ): void {
    this.arena.kernels.transfer(
      from.split.whole ? to.address : to.ownAddress,
      target.byteOffset,
      from.address,
      source.byteOffset,
      tables[0],
      tables[1],
      tables[2],
    );
  }
}
