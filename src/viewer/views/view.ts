import { axisRoom, linearAxis } from '../../render/axes.ts';
import { colourBarMarks } from '../../render/colour-bar.ts';
import type { Box, Mark } from '../../render/drawing/marks.ts';
import type { Scene } from '../scene.ts';

/** The canvas that a view draws on. Lengths are in its own pixels, not the page's. */
export interface Paper {
  context: CanvasRenderingContext2D;
  width: number;
  height: number;
  textSize: number;
}

/** A way to look at a scene. */
export interface View {
  draw(paper: Paper, scene: Scene): void;
  /** The point of the domain that is shown at a pixel, if any. */
  pointAt(x: number, y: number): number[] | undefined;
  reset(): void;
}

/** The room that a colour bar takes to the right of a picture, in sizes of the text. */
export const BAR_ROOM = 8;

/** A colour bar to the right of a box, and the caption above it. */
export function legendMarks(scene: Scene, box: Box, paper: Paper): Mark[] {
  const size = paper.textSize;
  const height = Math.round(Math.max(box.height, Math.min(16 * size, paper.height / 2)));
  const thickness = Math.round(1.1 * size);
  const axis = linearAxis(scene.label, scene.scale.range, height / (5 * size));
  const farthest = paper.width - thickness - axisRoom.beside(axis, size);
  const left = Math.min(box.left + box.width + thickness, farthest);
  const bar = {
    left,
    top: Math.round(box.top + (box.height - height) / 2),
    width: thickness,
    height,
  };
  return [
    ...colourBarMarks(bar, scene.scale, axis, size),
    {
      kind: 'text',
      text: scene.caption,
      x: box.left + box.width,
      y: box.top - 0.6 * size,
      size,
      anchor: 'end',
    },
  ];
}
