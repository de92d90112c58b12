import { encode } from 'fast-png';
import { textOutlines } from './lettering.ts';
import {
  type Bitmap,
  type Box,
  type Drawing,
  type Fill,
  type Image,
  INK,
  type Polyline,
  type Stroke,
} from './marks.ts';

/** The part of each pixel of a box that a mark covers. A row has two spare entries. */
interface Coverage extends Box {
  stride: number;
  values: Float32Array;
}

function coverageFor(lines: Polyline[], margin: number, limit: Box): Coverage {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const line of lines) {
    for (let k = 0; k < line.length; k += 2) {
      left = Math.min(left, line[k]);
      right = Math.max(right, line[k]);
      top = Math.min(top, line[k + 1]);
      bottom = Math.max(bottom, line[k + 1]);
    }
  }
  left = Math.floor(Math.max(left - margin, limit.left, 0));
  top = Math.floor(Math.max(top - margin, limit.top, 0));
  const width = Math.max(0, Math.ceil(Math.min(right + margin, limit.left + limit.width)) - left);
  const height = Math.max(0, Math.ceil(Math.min(bottom + margin, limit.top + limit.height)) - top);
  const stride = width + 2;
  return { left, top, width, height, stride, values: new Float32Array(stride * height) };
}

/** Covers the pixels within `radius` of a segment, fading over one pixel. Ends come out round. */
function coverSegment(cover: Coverage, line: Polyline, k: number, radius: number): void {
  const [x0, y0] = [line[k] - cover.left - 0.5, line[k + 1] - cover.top - 0.5];
  const [dx, dy] = [line[k + 2] - line[k], line[k + 3] - line[k + 1]];
  const inverse = 1 / (dx * dx + dy * dy || 1);
  const reach = radius + 0.5;
  const lastColumn = Math.min(cover.width - 1, Math.max(x0, x0 + dx) + reach);
  const lastRow = Math.min(cover.height - 1, Math.max(y0, y0 + dy) + reach);
  const firstColumn = Math.max(0, Math.ceil(Math.min(x0, x0 + dx) - reach));
  for (let j = Math.max(0, Math.ceil(Math.min(y0, y0 + dy) - reach)); j <= lastRow; j++) {
    for (let i = firstColumn; i <= lastColumn; i++) {
      const t = Math.min(1, Math.max(0, ((i - x0) * dx + (j - y0) * dy) * inverse));
      const across = i - x0 - t * dx;
      const down = j - y0 - t * dy;
      const part = Math.min(2 * radius, reach - Math.sqrt(across * across + down * down));
      if (part > cover.values[j * cover.stride + i]) cover.values[j * cover.stride + i] = part;
    }
  }
}

/**
 * Adds to each pixel the change in covered area that an edge causes there. A running sum along a
 * row then gives the exact area of each pixel inside the polygons.
 */
function addEdge(cover: Coverage, x0: number, y0: number, x1: number, y1: number): void {
  if (y0 === y1) return;
  const slope = (x1 - x0) / (y1 - y0);
  const [high, low] = [Math.max(0, Math.min(y0, y1)), Math.min(cover.height, Math.max(y0, y1))];
  const column = (y: number): number => Math.min(cover.width, Math.max(0, x0 + (y - y0) * slope));
  for (let j = Math.floor(high); j < low; j++) {
    const [enter, leave] = [Math.max(j, high), Math.min(j + 1, low)];
    const rise = Math.sign(y1 - y0) * (leave - enter);
    const from = Math.min(column(enter), column(leave));
    const to = Math.max(column(enter), column(leave));
    for (let i = Math.floor(from); i === Math.floor(from) || i < to; i++) {
      const [start, end] = [Math.max(i, from), Math.min(i + 1, to)];
      const share = to > from ? (rise * (end - start)) / (to - from) : rise;
      const middle = (start + end) / 2 - i;
      cover.values[j * cover.stride + i] += share * (1 - middle);
      cover.values[j * cover.stride + i + 1] += share * middle;
    }
  }
}

function coverStroke({ lines, width }: Stroke, limit: Box): Coverage {
  const cover = coverageFor(lines, width / 2 + 1, limit);
  for (const line of lines) {
    for (let k = 0; k + 3 < line.length; k += 2) coverSegment(cover, line, k, width / 2);
  }
  return cover;
}

function coverFill({ polygons }: Fill, limit: Box): Coverage {
  const cover = coverageFor(polygons, 0, limit);
  const { left, top, values } = cover;
  for (const points of polygons) {
    for (let k = 0; k < points.length; k += 2) {
      const next = (k + 2) % points.length;
      addEdge(
        cover,
        points[k] - left,
        points[k + 1] - top,
        points[next] - left,
        points[next + 1] - top,
      );
    }
  }
  for (let k = 0, sum = 0; k < values.length; k++) {
    sum += values[k];
    values[k] = Math.abs(sum);
  }
  return cover;
}

function paint(page: Bitmap, mark: Stroke | Fill): void {
  const limit = mark.clip ?? { left: 0, top: 0, width: page.width, height: page.height };
  const cover = mark.kind === 'stroke' ? coverStroke(mark, limit) : coverFill(mark, limit);
  const { colour, opacity = 1 } = mark;
  const { data } = page;
  for (let j = 0; j < cover.height; j++) {
    for (let i = 0; i < cover.width; i++) {
      const part = cover.values[j * cover.stride + i];
      if (part < 0.002) continue;
      const alpha = Math.min(1, part) * opacity;
      const at = 3 * ((cover.top + j) * page.width + cover.left + i);
      for (let c = 0; c < 3; c++) data[at + c] += alpha * (colour[c] - data[at + c]) + 0.5;
    }
  }
}

function paste(page: Bitmap, { left, top, bitmap }: Image): void {
  const row = 3 * bitmap.width;
  for (let j = 0; j < bitmap.height; j++) {
    page.data.set(
      bitmap.data.subarray(j * row, (j + 1) * row),
      3 * ((top + j) * page.width + left),
    );
  }
}

/** A drawing's pixels, antialiased. */
export function rasterize({ width, height, marks }: Drawing): Bitmap {
  const page = { width, height, data: new Uint8Array(3 * width * height).fill(255) };
  for (const mark of marks) {
    if (mark.kind === 'image') paste(page, mark);
    else if (mark.kind !== 'text') paint(page, mark);
    else paint(page, { kind: 'fill', polygons: textOutlines(mark), colour: INK });
  }
  return page;
}

export function encodePng(bitmap: Bitmap): Uint8Array {
  return encode({ ...bitmap, channels: 3, depth: 8 }, { zlib: { level: 3 } });
}

export function toPng(drawing: Drawing): Uint8Array {
  return encodePng(rasterize(drawing));
}
