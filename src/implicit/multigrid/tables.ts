// The stencils between two levels, as the kernels read them.
import type { FlowArena } from '../../kernels/flow.ts';
import type { Coarsening, Taps } from './coarsening.ts';
import { localTaps, type Split } from './slabs.ts';

export type Transfer = Exclude<keyof Coarsening, 'axis'>;

/** The addresses of a transfer's tables, by axis. */
export type Tables = Record<Transfer, number[]>;

/** Four numbers of a table. The first `integers` of them are stored as such. */
type Entry = [values: number[], integers: number];

function store(arena: FlowArena, entries: Entry[]): number {
  const singles = arena.singles(4 * entries.length);
  const whole = new Int32Array(singles.buffer, singles.byteOffset, singles.length);
  for (const [index, [values, integers]] of entries.entries()) {
    singles.set(values, 4 * index);
    for (let k = 0; k < integers; k++) whole[4 * index + k] = values[k];
  }
  return singles.byteOffset;
}

/** For every four targets: the first source that any reads and their number, then each one's weights. */
function inFours(stencils: Taps[]): Entry[] {
  const entries: Entry[] = [];
  for (let first = 0; first < stencils.length; first += 4) {
    const four = stencils.slice(first, first + 4);
    const [[low, before], [high, , , after]] = [four[0], four[four.length - 1]];
    const [start, end] = [low - Math.sign(before), high + Math.sign(after)];
    entries.push([[start, end - start + 1], 2]);
    for (let source = start; source <= end; source++) {
      const weightIn = (taps: Taps): number =>
        Math.abs(source - taps[0]) <= 1 ? taps[source - taps[0] + 2] : 0;
      entries.push([four.map(weightIn), 0]);
    }
  }
  return entries;
}

/** A scalar system goes along its rows four nodes at a time. */
export function transferTables(
  arena: FlowArena,
  coarsenings: Coarsening[],
  fine: Split,
  coarse: Split,
  isScalar: boolean,
): Tables {
  const tables = (transfer: Transfer): number[] =>
    [0, 1, 2].map((axis) => {
      const [target, source] = transfer === 'prolong' ? [fine, coarse] : [coarse, fine];
      const all = coarsenings[axis]?.[transfer] ?? [[0, 0, 1, 0]];
      const own = axis === coarsenings.length - 1 ? localTaps(all, target, source) : all;
      return store(arena, axis === 0 && isScalar ? inFours(own) : own.map((taps) => [taps, 1]));
    });
  return {
    inject: tables('inject'),
    restrict: tables('restrict'),
    average: tables('average'),
    prolong: tables('prolong'),
  };
}
