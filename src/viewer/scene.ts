import { deriveField } from '../analysis/derived.ts';
import type { Frame } from '../grid/frame.ts';
import type { Range } from '../render/axes.ts';
import type { ColourMap, ColourScale } from '../render/colour-maps.ts';
import { colourScale, type Spread } from '../render/colour-scale.ts';
import { captionOf, fieldLabel, measureField } from '../render/picture.ts';
import { extentOf, type Plane, type Slice } from '../render/plane.ts';

/** What the controls say. */
export interface Settings {
  field: string;
  colours?: ColourMap;
  /** An end that is not given is found from the field. */
  ends: (number | undefined)[];
  flow: 'none' | 'streamlines' | 'texture' | 'tracers';
  /** The rest concerns 3D flows. The slice lies at a fraction of its axis. */
  slice: { axis: Slice['axis']; fraction: number; shown: boolean };
  orbit: boolean;
  showInterface: boolean;
  /** The level of Q to draw, as a fraction of its peak. */
  vortexLevel?: number;
}

/** All that a view needs to draw a frame. */
export interface Scene {
  frame: Frame;
  settings: Settings;
  values: Float64Array;
  plane: Plane;
  spread: Spread;
  scale: ColourScale;
  label: string;
  caption: string;
}

const derived = new WeakMap<Frame, Map<string, Float64Array>>();

/** A field of a frame, derived once for as long as the frame is shown. */
export function fieldOf(frame: Frame, name: string): Float64Array {
  const fields = derived.get(frame) ?? new Map<string, Float64Array>();
  const values = fields.get(name) ?? deriveField(frame, name);
  derived.set(frame, fields.set(name, values));
  return values;
}

function chosenRange({ ends }: Settings, automatic: Range): Range {
  const [low = automatic[0], high = automatic[1]] = ends;
  return low < high ? [low, high] : automatic;
}

/** `shared` is the spread of a whole run, which keeps the colours still while it plays. */
export function composeScene(
  frame: Frame,
  settings: Settings,
  showTime: boolean,
  shared?: Spread,
): Scene {
  const { field, colours } = settings;
  const isSolid = frame.coordinates.length === 3;
  const { axis, fraction } = settings.slice;
  const [start, end] = isSolid ? extentOf(frame.coordinates['xyz'.indexOf(axis)]) : [0, 0];
  const slice = isSolid ? { axis, at: start + fraction * (end - start) } : undefined;
  const withField = { ...frame, fields: { ...frame.fields, [field]: fieldOf(frame, field) } };
  const { values, plane, spread } = measureField(
    withField,
    { field, slice },
    isSolid && settings.orbit,
  );
  const range = chosenRange(settings, colourScale(field, shared ?? spread).range);
  return {
    frame,
    settings,
    values,
    plane,
    spread,
    scale: colourScale(field, shared ?? spread, { range, colours }),
    label: fieldLabel(frame, field),
    caption: captionOf(frame, settings.orbit && !settings.slice.shown ? {} : plane, showTime),
  };
}
