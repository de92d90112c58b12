/** Problems of one kind that grow with a whole number. */
export interface Family {
  /** The function that is timed. */
  method: string;
  /** What the size counts, with whatever else fixes the problem. */
  size: string;
  /** A size that takes well under a second. */
  start: number;
  /** The largest size that the method accepts. */
  limit?: number;
  /** The most by which to raise the size at once, where the cost outgrows any power. */
  stride?: number;
  /** Builds a problem, untimed. What it returns solves it, and tells whether that succeeded. */
  prepare(size: number): () => boolean | Promise<boolean>;
}

export interface Timing {
  size: number;
  /** Seconds of CPU. */
  seconds: number;
  solved: boolean;
}

async function time(family: Family, size: number): Promise<Timing> {
  const solve = family.prepare(size);
  const before = process.cpuUsage();
  const solved = await solve();
  const { user, system } = process.cpuUsage(before);
  return { size, seconds: (user + system) / 1e6, solved };
}

/** The size at which the power law through the last two timings takes `seconds`. */
function extrapolate(timings: Timing[], seconds: number): number {
  const [before, last] = timings.slice(-2);
  const power = Math.log(last.seconds / before.seconds) / Math.log(last.size / before.size);
  // Small problems hide their growth behind start-up costs, so no step trusts the law far.
  const growth = (seconds / last.seconds) ** (1 / Math.max(power, 1));
  return Math.floor(last.size * Math.min(growth, 3));
}

/**
 * Grows the problem towards the budget, aiming at four times the cost a step, and ends with one
 * run at the size that the power law predicts. If that overshoots, it steps back once. Returns every
 * timing, in order.
 */
export async function searchSizes(family: Family, budget: number): Promise<Timing[]> {
  const limit = family.limit ?? Infinity;
  await time(family, family.start); // Lets the compiler warm up.
  const timings = [await time(family, family.start)];

  for (;;) {
    const last = timings[timings.length - 1];
    if (last.solved && last.seconds > budget && timings.length > 1) {
      const smaller = extrapolate(timings, 0.9 * budget);
      if (smaller > timings[timings.length - 2].size) timings.push(await time(family, smaller));
      return timings;
    }
    if (!last.solved || last.size >= limit || last.seconds > 0.6 * budget) return timings;

    const near = last.seconds > budget / 8;
    const aim = near ? 0.9 * budget : Math.max(4 * last.seconds, budget / 50);
    const next = timings.length < 2 ? Math.ceil(1.3 * last.size) : extrapolate(timings, aim);
    if (near && next <= last.size) return timings;
    const most = Math.min(limit, last.size + (family.stride ?? Infinity));
    timings.push(await time(family, Math.min(most, Math.max(next, last.size + 1))));
  }
}
