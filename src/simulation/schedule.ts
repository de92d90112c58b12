/** Two times closer than this, relative to a step or an interval, are the same time. */
const SLACK = 1e-6;

/** The next time after `time` at which a frame is due: a multiple of `every`, or the end. */
export function nextFrameTime(time: number, end: number, every: number | undefined): number {
  if (every === undefined) return end;
  // Rounding makes 3 x 0.1 the same number as an end of 0.3.
  const next = Number(((Math.floor(time / every + SLACK) + 1) * every).toPrecision(15));
  return next > end - SLACK * Math.min(every, end) ? end : next;
}

/** Where a step of at most `longest` ends, if equal steps are to land exactly on `target`. */
export function nextStepEnd(time: number, target: number, longest: number): number {
  const steps = Math.ceil((target - time) / longest - SLACK);
  return steps <= 1 ? target : time + (target - time) / steps;
}
