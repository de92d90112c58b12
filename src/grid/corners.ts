import { type Frame, VELOCITY_NAMES } from './frame.ts';

/** A step in velocity this many times the next one is a jump, and not a slope. */
const JUMP = 5;

/**
 * Whether a node lies where two sides meet and the velocity jumps, as between a lid and a still
 * wall. Pressure is singular there, so its value on that node says nothing of its neighbours.
 */
export function isSingularCorner(frame: Frame, node: number): boolean {
  const inward: number[] = [];
  let stride = 1;
  for (const [axis, { length }] of frame.coordinates.entries()) {
    const i = Math.floor(node / stride) % length;
    const atEnd = !frame.periodic[axis] && length > 2 && (i === 0 || i === length - 1);
    if (atEnd) inward.push(i === 0 ? stride : -stride);
    stride *= length;
  }
  if (inward.length < 2) return false;

  const velocity = VELOCITY_NAMES.map((name) => frame.fields[name]).filter(Boolean);
  const change = (a: number, b: number): number => Math.hypot(...velocity.map((u) => u[a] - u[b]));
  return inward.some(
    (step) => change(node, node + step) > JUMP * change(node + step, node + 2 * step),
  );
}
