// The volume of each drop, from a frame that several workers may hold in pieces.
import type { Frame } from '../../grid/frame.ts';
import { planeSize } from '../../grid/pieces.ts';
import { nodeVolumes } from '../../grid/quadrature.ts';
import { collect } from '../../parallel/collectives.ts';
import { maxOver, type Team } from '../../parallel/team.ts';
import { sharedPortion } from '../portion.ts';
import { type Drop, equivalentRadius, fractionOf } from './drops.ts';
import { type Labels, labelDrops } from './labels.ts';

/** The drops, largest first, on rank 0. All workers call it together, each with its piece. */
export function dropSizes(team: Team, piece: Frame): Pick<Drop, 'volume' | 'equivalentRadius'>[] {
  const isShared = team.size > 1;
  const grid = isShared ? { ...piece, periodic: piece.periodic.with(-1, false) } : piece;
  const fraction = fractionOf(piece, {});
  let volumes = nodeVolumes(grid);
  const labels = labelDrops(grid, fraction, volumes);
  const names = labels.endless.map((_, drop) => drop * team.size + team.rank);
  if (isShared) {
    joinPieces(team, piece, fraction, labels, names);
    const portion = sharedPortion(team, { ...piece, fields: {} });
    volumes = portion.volumes().subarray(...portion.inner);
  }

  const amounts = names.map(() => 0);
  const { owners } = labels;
  for (let node = 0; node < owners.length; node++)
    if (owners[node] >= 0) amounts[owners[node]] += fraction[node] * volumes[node];
  const pairs = collect(
    team,
    Float64Array.from(names.flatMap((name, drop) => [name, amounts[drop]])),
  );
  const totals = new Map<number, number>();
  for (let at = 0; at < pairs.length; at += 2)
    totals.set(pairs[at], (totals.get(pairs[at]) ?? 0) + pairs[at + 1]);
  return [...totals.values()]
    .sort((a, b) => b - a)
    .map((volume) => ({
      volume,
      equivalentRadius: equivalentRadius(volume, piece.coordinates.length),
    }));
}

/**
 * Neighbouring pieces share a plane. Drops that meet on it take the least of their names, and then
 * a tail that crosses it goes on under the name that it has on the other side.
 */
function joinPieces(
  team: Team,
  piece: Frame,
  fraction: Float64Array,
  { owners, adopt }: Labels,
  names: number[],
): void {
  const plane = planeSize(piece);
  const starts = [0, owners.length - plane];
  const isJoined = [team.rank > 0, team.rank < team.size - 1].map(
    (inner) => inner || piece.periodic.at(-1),
  );
  const bytes = ({ buffer }: Float64Array): Uint8Array => new Uint8Array(buffer);
  const untilSettled = (hear: (node: number, name: number) => boolean): void => {
    for (let changes = 1; maxOver(team, changes) > 0; ) {
      const [first, last] = starts.map((start) =>
        Float64Array.from(owners.subarray(start, start + plane), (drop) => names[drop] ?? -1),
      );
      const heard = starts.map(() => new Float64Array(plane));
      team.exchange(bytes(first), bytes(last), bytes(heard[0]), bytes(heard[1]));
      changes = 0;
      for (const [end, start] of starts.entries()) {
        for (const [node, name] of heard[end].entries())
          if (isJoined[end] && name >= 0 && hear(start + node, name)) changes++;
      }
    }
  };

  untilSettled((node, name) => {
    if (!(fraction[node] > 0.5 && name < names[owners[node]])) return false;
    names[owners[node]] = name;
    return true;
  });
  untilSettled((node, name) => {
    if (owners[node] >= 0) return false;
    adopt(node, names.push(name) - 1);
    return true;
  });
}
