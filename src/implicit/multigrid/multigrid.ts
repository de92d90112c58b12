import type { Grid } from '../../grid/grid.ts';
import type { FlowArena } from '../../kernels/flow.ts';
import { slabStart } from '../../parallel/team.ts';
import { type Coarsening, coarsen, finestAxis, type Taps } from './coarsening.ts';
import { type Kind, Level } from './level.ts';
import { coarserSplit, localTaps, nodeCount, type Split } from './slabs.ts';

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

type Transfer = Exclude<keyof Coarsening, 'axis'>;

/** The addresses of a transfer's tables, by axis. */
type Tables = Record<Transfer, number[]>;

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
  private readonly line: Float32Array;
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
      this.tables.push(this.encode(next, split, coarse));
      split = coarse;
    }
    this.constants = arena.singles(26);
    this.line = arena.singles(4 * (grid.axes[0].count + 4));
  }

  get finest(): Level {
    return this.levels[0];
  }

  /** Sets a lane of an array on the finest level to factor times a field, times a weight. */
  load(
    array: 'right' | 'state' | 'free',
    lane: number,
    factor: number,
    field: Float32Array,
    weight?: Float32Array,
  ): void {
    const { finest } = this;
    this.arena.kernels.packLane(
      finest.address,
      finest[array].byteOffset + 4 * lane,
      factor,
      field.byteOffset,
      weight?.byteOffset ?? 0,
    );
  }

  /** field = factor times a lane of the solution. */
  unload(lane: number, factor: number, field: Float32Array): void {
    const { finest } = this;
    this.arena.kernels.unpackLane(
      finest.address,
      finest.solution.byteOffset + 4 * lane,
      factor,
      field.byteOffset,
    );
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
      kernels.factorLevel(level.address);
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
      this.line.byteOffset,
    );
  }

  private encode(coarsenings: Coarsening[], fine: Split, coarse: Split): Tables {
    const table = (stencils: Taps[] = [[0, 0, 1, 0]]): number => {
      const singles = this.arena.singles(4 * stencils.length);
      const integers = new Int32Array(singles.buffer, singles.byteOffset, singles.length);
      for (const [node, taps] of stencils.entries()) {
        singles.set(taps, 4 * node);
        integers[4 * node] = taps[0];
      }
      return singles.byteOffset;
    };
    const tables = (transfer: Transfer): number[] =>
      [0, 1, 2].map((axis) => {
        const taps = coarsenings[axis]?.[transfer];
        if (axis !== coarsenings.length - 1) return table(taps);
        const [target, source] = transfer === 'prolong' ? [fine, coarse] : [coarse, fine];
        return table(localTaps(taps, target, source));
      });
    return {
      inject: tables('inject'),
      restrict: tables('restrict'),
      average: tables('average'),
      prolong: tables('prolong'),
    };
  }
}
