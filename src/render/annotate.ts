import type { Frame } from '../grid/frame.ts';
import { dashes, INK, type Mark, PAPER, type Polyline, regularPolygon } from './drawing/marks.ts';
import { toPng } from './drawing/raster.ts';
import { drawPicture, type PictureOptions } from './picture.ts';
import { extentOf, planeOf } from './plane.ts';

/** A labelled point of the domain, with a dashed circle around it if it has a radius. */
export interface Annotation {
  at: number[];
  label: string;
  radius?: number;
}

/** A picture of the whole of a frame, or of a slice, with annotations projected on it. */
export function annotatedPng(
  frame: Frame,
  options: Omit<PictureOptions, 'window'>,
  annotations: Annotation[],
): Uint8Array {
  const picture = drawPicture(frame, options);
  const { plot } = picture;
  const { axes, coordinates, periodic } = planeOf(frame, options.slice);
  const [[left, right], [bottom, top]] = coordinates.map(extentOf);
  const size = Math.max(11, picture.width / 60);
  const copies = (axis: number, period: number): number[] =>
    periodic[axis] ? [-period, 0, period] : [0];

  const marks = annotations.flatMap(({ at, label, radius }): Mark[] => {
    const x = plot.left + (plot.width * (at[axes[0]] - left)) / (right - left);
    const y = plot.top + (plot.height * (top - at[axes[1]])) / (top - bottom);
    const pixels = ((radius ?? 0) * plot.width) / (right - left);
    const circles = copies(0, plot.width).flatMap((across) =>
      copies(1, plot.height).map((up): Polyline => regularPolygon(x + across, y + up, pixels, 96)),
    );
    const lines = pixels > 0 ? circles.flatMap((circle) => dashes(circle, size / 2)) : [];
    const disc = regularPolygon(x, y, (0.45 + 0.25 * label.length) * size, 24);
    return [
      { kind: 'stroke', lines, colour: PAPER, width: size / 4, clip: plot },
      { kind: 'stroke', lines, colour: INK, width: size / 9, clip: plot },
      { kind: 'fill', polygons: [disc], colour: PAPER },
      { kind: 'stroke', lines: [disc], colour: INK, width: 1 },
      { kind: 'text', text: label, x, y: y + 0.35 * size, size, anchor: 'middle' },
    ];
  });
  return toPng({ ...picture, marks: [...picture.marks, ...marks] });
}
