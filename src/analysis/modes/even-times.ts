import { InputError } from '../../errors.ts';

/** Times in files are rounded, so a frame may be off by this share of the interval. */
const JITTER = 0.02;

/**
 * The indices of the evenly spaced times. A few strays are left out, such as the last frame of a run
 * whose end is no multiple of its output interval.
 */
export function evenlySpaced(times: readonly number[], indices: number[]): number[] {
  const gaps = indices.slice(1).map((index, k) => times[index] - times[indices[k]]);
  const usual = gaps.toSorted((a, b) => a - b)[gaps.length >> 1];
  const kept = [indices[0]];
  for (const index of indices.slice(1)) {
    const gap = times[index] - times[kept[kept.length - 1]];
    if (Math.abs(gap / usual - 1) <= 2 * JITTER) kept.push(index);
  }

  const [first, last] = [times[kept[0]], times[kept[kept.length - 1]]];
  const interval = (last - first) / (kept.length - 1);
  const even = kept.every(
    (index, k) => Math.abs(times[index] - first - k * interval) <= JITTER * interval,
  );
  const complete = times[indices[indices.length - 1]] - last < usual;
  if (even && complete && indices.length - kept.length <= 1 + indices.length / 20) return kept;

  const [shortest, longest] = [Math.min(...gaps), Math.max(...gaps)].map((gap) =>
    Number(gap.toPrecision(4)),
  );
  throw new InputError(
    `The times of the frames are uneven: the intervals go from ${shortest} to ${longest}.`,
    'Choose an evenly spaced stretch, or take the spectrum of a probe, which may be uneven.',
  );
}
