// What a team can do with its exchange and its gather.
import { maxOver, sumOver, type Team } from './team.ts';

/** Doubles that a rank passes at a time, which bounds the room that the others need. */
const CHUNK = 8192;

/** Returns once every rank has called it. */
export function meet(team: Team): void {
  sumOver(team, 0);
}

/** Gives every rank the value, plain data, that rank 0 has. */
export function broadcast<Value>(team: Team, value?: Value): Value {
  const text = new TextEncoder().encode(team.rank === 0 ? JSON.stringify(value) : '');
  const length = maxOver(team, text.length);
  const doubles = new Float64Array(Math.ceil(length / 8));
  const bytes = new Uint8Array(doubles.buffer, 0, length);
  bytes.set(text);
  const all = new Float64Array(team.size * Math.min(CHUNK, doubles.length));
  for (let start = 0; start < doubles.length; start += CHUNK) {
    const part = doubles.subarray(start, start + CHUNK);
    team.gather(part, all);
    part.set(all.subarray(0, part.length));
  }
  return JSON.parse(new TextDecoder().decode(bytes));
}

/** Joins every rank's values, of any lengths, on rank 0. The others get an empty array. */
export function collect(team: Team, values: Float64Array): Float64Array {
  const lengths = new Float64Array(team.size);
  team.gather(Float64Array.of(values.length), lengths);
  const total = lengths.reduce((sum, length) => sum + length);
  const longest = Math.max(...lengths);
  const joined = new Float64Array(team.rank === 0 ? total : 0);
  const part = new Float64Array(Math.min(CHUNK, longest));
  const all = new Float64Array(team.size * part.length);

  for (let start = 0; start < longest; start += CHUNK) {
    part.set(values.subarray(start, start + CHUNK));
    team.gather(part, all);
    if (team.rank > 0) continue;
    for (let rank = 0, offset = 0; rank < team.size; offset += lengths[rank++]) {
      const count = Math.min(part.length, lengths[rank] - start);
      const from = rank * part.length;
      if (count > 0) joined.set(all.subarray(from, from + count), offset + start);
    }
  }
  return joined;
}

/** Like the team's gather, but of the ranks within `reach` of this one around the ring. */
export function gatherNearby(
  team: Team,
  part: Float64Array,
  whole: Float64Array,
  reach: number,
): void {
  const { byteLength } = part;
  const from = (offset: number): Uint8Array =>
    new Uint8Array(whole.buffer, whole.byteOffset + (reach + offset) * byteLength, byteLength);
  whole.set(part, reach * part.length);
  for (let hop = 1; hop <= reach; hop++)
    team.exchange(from(hop - 1), from(1 - hop), from(-hop), from(hop));
}
