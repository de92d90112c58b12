/** Red, green and blue, from 0 to 255. */
export type Colour = readonly [number, number, number];

/** A polyline as x0, y0, x1, y1, ... */
export type Polyline = number[];

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** Rows of RGB bytes, from the top. */
export interface Bitmap {
  width: number;
  height: number;
  data: Uint8Array;
}

export interface Stroke {
  kind: 'stroke';
  lines: Polyline[];
  colour: Colour;
  width: number;
  opacity?: number;
  clip?: Box;
}

/** Polygons filled by the non-zero rule, so that a hole runs against its outline. */
export interface Fill {
  kind: 'fill';
  polygons: Polyline[];
  colour: Colour;
  opacity?: number;
  clip?: Box;
}

/** One line of text. `y` is its baseline; `upright` turns it to read from bottom to top. */
export interface Text {
  kind: 'text';
  text: string;
  x: number;
  y: number;
  size: number;
  anchor: 'start' | 'middle' | 'end';
  upright?: boolean;
}

/** A bitmap at its own size, with its corner on a whole pixel. */
export interface Image {
  kind: 'image';
  left: number;
  top: number;
  bitmap: Bitmap;
}

export type Mark = Stroke | Fill | Text | Image;

/** Marks on white paper, in pixels from the top left corner. It becomes a PNG or an SVG. */
export interface Drawing {
  width: number;
  height: number;
  marks: Mark[];
}

export const INK: Colour = [28, 30, 34];
export const PAPER: Colour = [255, 255, 255];

/** The corners of a box, with the first repeated. */
export function boxOutline({ left, top, width, height }: Box): Polyline {
  const [right, bottom] = [left + width, top + height];
  return [left, top, right, top, right, bottom, left, bottom, left, top];
}

/** A closed regular polygon with a corner at the top. */
export function regularPolygon(x: number, y: number, radius: number, sides: number): Polyline {
  return Array.from({ length: sides + 1 }, (_, k) => (2 * Math.PI * k) / sides).flatMap((angle) => [
    x + radius * Math.sin(angle),
    y - radius * Math.cos(angle),
  ]);
}

/** The dashes of a polyline, each `length` long with gaps of two thirds of that. */
export function dashes(line: Polyline, length: number): Polyline[] {
  const pieces: Polyline[] = [[line[0], line[1]]];
  let [drawing, remaining] = [true, length];
  for (let k = 2; k < line.length; k += 2) {
    const [dx, dy] = [line[k] - line[k - 2], line[k + 1] - line[k - 1]];
    const span = Math.hypot(dx, dy);
    for (; remaining < span; remaining += drawing ? length : (2 * length) / 3) {
      const point = [line[k - 2], line[k - 1]];
      point[0] += (dx * remaining) / span;
      point[1] += (dy * remaining) / span;
      if (drawing) pieces[pieces.length - 1].push(...point);
      else pieces.push(point);
      drawing = !drawing;
    }
    remaining -= span;
    if (drawing) pieces[pieces.length - 1].push(line[k], line[k + 1]);
  }
  return pieces;
}
