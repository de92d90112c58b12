import type { Frame } from '../grid/frame.ts';
import { bodyShape } from './body-shape.ts';
import { regionAbove } from './contours.ts';
import {
  type Box,
  type Colour,
  type Fill,
  INK,
  PAPER,
  type Polyline,
  type Stroke,
} from './drawing/marks.ts';
import { inPlaneVelocity, type Raster, samplePixels } from './plane.ts';
import { arrowheads, evenStreamlines, type PixelFlow } from './streamlines.ts';

// What is drawn over a field, in its raster's pixels. `size` is that of the figure's text.

export const BODY_COLOUR: Colour = [168, 172, 178];

/** A mark moved from a raster's pixels to where the raster lies in a drawing. */
export function placeIn(plot: Box, mark: Stroke | Fill): Stroke | Fill {
  const move = (line: Polyline): Polyline =>
    line.map((at, k) => at + (k % 2 ? plot.top : plot.left));
  if (mark.kind === 'fill') return { ...mark, polygons: mark.polygons.map(move), clip: plot };
  return { ...mark, lines: mark.lines.map(move), clip: plot };
}

/** The velocity in a raster's plane, in pixels for each unit of time, and zero in bodies. */
export function pixelFlow(frame: Frame, raster: Raster): PixelFlow | undefined {
  const velocity = inPlaneVelocity(frame, raster.plane);
  if (!velocity) return undefined;
  const { width, height, window } = raster;
  const [across, down] = velocity.map((component) => samplePixels(raster, component));
  const solid = frame.fields.solid && samplePixels(raster, frame.fields.solid);
  const perColumn = width / (window[0][1] - window[0][0]);
  const perRow = height / (window[1][0] - window[1][1]);
  for (let n = 0; n < across.length; n++) {
    const moving = solid?.[n] > 0.5 ? 0 : 1;
    across[n] *= moving * perColumn;
    down[n] *= moving * perRow;
  }
  return { width, height, across, down };
}

/** Streamlines of the velocity in the raster's plane, which stop at bodies. */
export function streamlineMarks(
  frame: Frame,
  raster: Raster,
  colour: Colour,
  size: number,
): (Stroke | Fill)[] {
  const flow = pixelFlow(frame, raster);
  if (!flow) return [];
  const { width, height } = raster;
  const gap = Math.max(4, Math.min(1.45 * size, Math.min(width, height) / 8));
  // Lines of a 2D flow never merge, so they run on unbroken; in a slice they crowd into sinks.
  const closest = gap * (raster.plane.normal ? 0.4 : 0.1);
  const lines = evenStreamlines(flow, { gap, closest });
  const heads = arrowheads(lines, Math.min(0.52 * size, 0.9 * gap), 42 * size);
  return [
    { kind: 'stroke', lines, colour, width: Math.max(0.7, size / 17), opacity: 0.72 },
    { kind: 'fill', polygons: heads, colour, opacity: 0.9 },
  ];
}

/** The contour phase = 1/2. On dark colours it gets a light edge. */
export function interfaceMarks(
  frame: Frame,
  raster: Raster,
  onDark: boolean,
  size: number,
): Stroke[] {
  if (!frame.fields.phase) return [];
  const lines = regionAbove(raster, frame.fields.phase, 0.5).outline;
  const line: Stroke = { kind: 'stroke', lines, colour: INK, width: size / 8 };
  return onDark ? [{ ...line, colour: PAPER, width: size / 4 }, line] : [line];
}

export function bodyMarks(frame: Frame, raster: Raster, size: number): (Stroke | Fill)[] {
  const shape = bodyShape(frame);
  if (!shape) return [];
  const { polygons, outline } = regionAbove(raster, shape, 0.5);
  return [
    { kind: 'fill', polygons, colour: BODY_COLOUR },
    { kind: 'stroke', lines: outline, colour: INK, width: size / 12 },
  ];
}
