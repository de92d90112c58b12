import { InputError } from '../errors.ts';
import { type Frame, VELOCITY_NAMES } from '../grid/frame.ts';
import { maskedVelocity } from './edges.ts';
import { bridgeGaps } from './projection.ts';

/** The frame with each gap in its velocity filled smoothly from the vectors around it. */
export function withoutGaps(frame: Frame): Frame {
  const velocity = maskedVelocity(frame, { withoutSolid: false });
  if (velocity[0].every(Number.isNaN)) {
    throw new InputError('No node has a velocity.', 'Give a frame with some valid vectors.');
  }
  const filled = velocity.map((values, axis) => [VELOCITY_NAMES[axis], bridgeGaps(frame, values)]);
  return { ...frame, fields: { ...frame.fields, ...Object.fromEntries(filled) } };
}
