import { textOutlines } from '../../render/drawing/lettering.ts';
import {
  type Bitmap,
  type Colour,
  type Fill,
  INK,
  type Mark,
  type Stroke,
} from '../../render/drawing/marks.ts';

export const cssColour = (colour: Colour): string => `rgb(${colour.join(' ')})`;

export function contextOf(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  return canvas.getContext('2d') as CanvasRenderingContext2D;
}

export function imageOf({ width, height, data }: Bitmap): ImageData {
  const image = new ImageData(width, height);
  for (let n = 0; n < width * height; n++) {
    for (let c = 0; c < 3; c++) image.data[4 * n + c] = data[3 * n + c];
    image.data[4 * n + 3] = 255;
  }
  return image;
}

function paintShape(context: CanvasRenderingContext2D, mark: Stroke | Fill): void {
  context.save();
  if (mark.clip) {
    context.beginPath();
    context.rect(mark.clip.left, mark.clip.top, mark.clip.width, mark.clip.height);
    context.clip();
  }
  context.beginPath();
  for (const line of mark.kind === 'fill' ? mark.polygons : mark.lines) {
    context.moveTo(line[0], line[1]);
    for (let k = 2; k < line.length; k += 2) context.lineTo(line[k], line[k + 1]);
  }
  context.globalAlpha = mark.opacity ?? 1;
  context.fillStyle = context.strokeStyle = cssColour(mark.colour);
  context.lineCap = context.lineJoin = 'round';
  if (mark.kind === 'stroke') context.lineWidth = mark.width;
  context[mark.kind]();
  context.restore();
}

/** Draws marks on a canvas as they would come out in a PNG. */
export function paintMarks(context: CanvasRenderingContext2D, marks: Mark[]): void {
  for (const mark of marks) {
    if (mark.kind === 'image') context.putImageData(imageOf(mark.bitmap), mark.left, mark.top);
    else if (mark.kind !== 'text') paintShape(context, mark);
    else paintShape(context, { kind: 'fill', polygons: textOutlines(mark), colour: INK });
  }
}
