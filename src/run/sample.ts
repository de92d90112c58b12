import { InputError } from '../errors.ts';
import { AXIS_NAMES, type Frame } from '../grid/frame.ts';
import { sampleLine } from '../grid/interpolation.ts';

export interface Line {
  from: number[];
  to: number[];
  /** Evenly spaced, both ends included. */
  points: number;
}

/** The coordinates and the fields of a frame along a line, as columns by name. */
export function sample(frame: Frame, line: Line): Record<string, Float64Array> {
  const axes = AXIS_NAMES.slice(0, frame.coordinates.length);
  for (const end of ['from', 'to'] as const) {
    if (line[end].length === axes.length) continue;
    throw new InputError(
      `The flow is ${axes.length}D, and this point has ${line[end].length} coordinates.`,
      `Give ${axes.join(',')}.`,
      { key: end },
    );
  }
  const { solid: _, ...fields } = frame.fields;
  const found = sampleLine({ ...frame, fields }, line.from, line.to, line.points);
  const coordinates = axes.map((name, axis) => [
    name,
    Float64Array.from(found.points, (point) => point[axis]),
  ]);
  return { ...Object.fromEntries(coordinates), ...found.fields };
}
