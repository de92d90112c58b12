import { deriveField, resolveField } from '../analysis/derived.ts';
import { InputError } from '../errors.ts';
import { AXIS_NAMES, type Frame } from '../grid/frame.ts';
import { formatNumber, type Range } from './axes.ts';
import { type ColourMap, type ColourScale, colourize } from './colour-maps.ts';
import { colourScale, extremes, type Spread, spreadOf } from './colour-scale.ts';
import { type Box, type Drawing, INK, PAPER } from './drawing/marks.ts';
import { toPng } from './drawing/raster.ts';
import { layOutFigure } from './figure.ts';
import { bodyMarks, interfaceMarks, placeIn, streamlineMarks } from './overlays.ts';
import { extentOf, type Plane, planeOf, type Slice, samplePixels } from './plane.ts';

export interface PictureOptions {
  /** A stored or derived field. The default is `phase` if there is one, or else `speed`. */
  field?: string;
  title?: string;
  /** The colour bar's label, in place of the field's name. */
  label?: string;
  /** In pixels. By default it suits the domain's shape. */
  width?: number;
  /** By default they are drawn over the speed, the pressure and the stream function. */
  streamlines?: boolean;
  /** Whether the heading gives the frame's time. By default it does unless that is 0. */
  showTime?: boolean;
  slice?: Slice;
  /** The part of the plane to show: left, right, bottom, top. */
  window?: readonly number[];
  /** The values at the ends of the colour bar. */
  range?: Range;
  colours?: ColourMap;
}

export interface Picture extends Drawing {
  field: string;
  scale: ColourScale;
  /** The pixels that the field fills. */
  plot: Box;
}

export function defaultField(frame: Frame): string {
  if (frame.fields.phase) return 'phase';
  return frame.fields.u && frame.fields.v ? 'speed' : Object.keys(frame.fields)[0];
}

/** A field's name as a reader would say it. */
export function fieldLabel(frame: Frame, field: string): string {
  if (field === 'vorticity' && frame.coordinates.length === 3) return 'vorticity magnitude';
  return field === 'p' ? 'pressure' : field.replace('-', ' ');
}

export const isDark = (map: ColourMap): boolean => ['viridis', 'inferno', 'cividis'].includes(map);

function windowOf(plane: Plane, chosen?: readonly number[]): [Range, Range] {
  const whole = plane.coordinates.map(extentOf);
  if (!chosen) return [whole[0], whole[1]];
  const [across, up] = whole.map(
    ([start, end], k): Range => [Math.max(start, chosen[2 * k]), Math.min(end, chosen[2 * k + 1])],
  );
  if (chosen.length === 4 && across[0] < across[1] && up[0] < up[1]) return [across, up];
  throw new InputError(
    `${chosen.join(',')} is not a part of the domain.`,
    `Give left, right, bottom and top, within ${whole.flat().join(',')}.`,
    { key: 'window' },
  );
}

/** The field that the options name, and the spread of its values in their plane or `throughout`. */
export function measureField(
  frame: Frame,
  options: PictureOptions,
  throughout = false,
): { field: string; values: Float64Array; plane: Plane; spread: Spread } {
  const field = resolveField(frame, options.field ?? defaultField(frame));
  const values = deriveField(frame, field);
  const plane = planeOf(frame, options.slice);
  if (throughout) return { field, values, plane, spread: spreadOf(frame, field, values) };
  const fields: Frame['fields'] = frame.fields.solid
    ? { solid: plane.cut(frame.fields.solid) }
    : {};
  const cut = {
    time: frame.time,
    coordinates: plane.coordinates,
    periodic: plane.periodic,
    fields,
  };
  // Interpolation across the plane must not make a magnitude negative.
  const [least] = plane.normal ? extremes(values) : [];
  const shown =
    least === undefined ? values : plane.cut(values).map((value) => Math.max(value, least));
  return { field, values, plane, spread: spreadOf(cut, field, shown) };
}

export function captionOf(
  frame: Frame,
  { normal }: Pick<Plane, 'normal'>,
  showTime: boolean,
): string {
  const place = normal && `${AXIS_NAMES[normal.axis]} = ${formatNumber(normal.at)}`;
  return [place, showTime && `t = ${formatNumber(frame.time, 5)}`].filter(Boolean).join(', ');
}

/** Draws a field of a frame. Frames that are given the same `shared` spread get the same colours. */
export function drawPicture(frame: Frame, options: PictureOptions = {}, shared?: Spread): Picture {
  const { field, values, plane, spread } = measureField(frame, options);
  const scale = colourScale(field, shared ?? spread, options);
  const window = windowOf(plane, options.window);
  const { width, height, plot, textSize, marks } = layOutFigure({
    window,
    axisNames: [AXIS_NAMES[plane.axes[0]], AXIS_NAMES[plane.axes[1]]],
    scale,
    label: options.label ?? fieldLabel(frame, field),
    title: options.title,
    caption: captionOf(frame, plane, options.showTime ?? frame.time !== 0),
    width: options.width,
  });

  const raster = { plane, window, width: plot.width, height: plot.height };
  const bitmap = colourize(samplePixels(raster, values), plot.width, scale);
  const { streamlines = ['speed', 'p', 'stream-function'].includes(field) } = options;
  const overlays = [
    ...(streamlines
      ? streamlineMarks(frame, raster, isDark(scale.map) ? PAPER : INK, textSize)
      : []),
    ...interfaceMarks(frame, raster, isDark(scale.map), textSize),
    ...bodyMarks(frame, raster, textSize),
  ].map((mark) => placeIn(plot, mark));
  const image = { kind: 'image', left: plot.left, top: plot.top, bitmap } as const;
  return { width, height, marks: [image, ...overlays, ...marks], field, scale, plot };
}

/** A PNG of a field of a frame, with axes, a colour bar, streamlines, the interface and bodies. */
export function picturePng(frame: Frame, options: PictureOptions = {}): Uint8Array {
  return toPng(drawPicture(frame, options));
}
