import {
  type Axis,
  axisMarks,
  axisRoom,
  frameMark,
  linearAxis,
  logAxis,
  type Range,
  ruleWidth,
  tickPosition,
} from './axes.ts';
import { fitText, textWidth } from './drawing/lettering.ts';
import {
  type Box,
  type Colour,
  type Drawing,
  dashes,
  type Mark,
  type Polyline,
  regularPolygon,
} from './drawing/marks.ts';
import { toPng } from './drawing/raster.ts';
import { toSvg } from './drawing/svg.ts';

export interface Series {
  /** Its entry in the legend. */
  name?: string;
  x: ArrayLike<number>;
  /** A value that is not finite, or not positive on a logarithmic axis, leaves a gap. */
  y: ArrayLike<number>;
  style?: 'line' | 'dashed' | 'points' | 'line-points';
  /** Series with the same number share a colour. By default each has its own. */
  colour?: number;
}

export interface ChartAxis {
  label?: string;
  log?: boolean;
  range?: Range;
}

export interface Chart {
  title?: string;
  x?: ChartAxis;
  y?: ChartAxis;
  series: Series[];
  /** A value of x to mark with an upright line. */
  cursor?: number;
  /** In pixels. The default is 800 wide and five eighths as high. */
  width?: number;
  height?: number;
  /** The size of the text in pixels. By default it follows the width. */
  textSize?: number;
}

/** After Okabe and Ito: colours that stay apart for colour-blind readers. */
const PALETTE: Colour[] = [
  [0, 114, 178],
  [213, 94, 0],
  [0, 158, 115],
  [204, 121, 167],
  [230, 159, 0],
  [86, 180, 233],
  [60, 60, 60],
];
const GRID_COLOUR: Colour = [230, 232, 236];
const CURSOR_COLOUR: Colour = [90, 96, 106];
const MARKER_SIDES = [20, 4, 3];

interface Scale {
  axis: Axis;
  /** Where a value lies on the axis, from 0 to 1. */
  fraction(value: number): number;
}

function dataRange(columns: ArrayLike<number>[], transform: (value: number) => number): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const column of columns) {
    for (let k = 0; k < column.length; k++) {
      const value = transform(column[k]);
      if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
    }
  }
  if (low > high) return [0, 1];
  // A quantity that is constant to round-off is drawn as the flat line that it is.
  const flat = high - low <= 1e-11 * Math.abs(high);
  const margin = flat ? 0.05 * Math.abs(high) || 1 : 0.04 * (high - low);
  return [low - margin, high + margin];
}

function scaleFor(spec: ChartAxis, columns: ArrayLike<number>[], tickCount: number): Scale {
  const transform = spec.log ? Math.log10 : (value: number): number => value;
  const [low, high] = spec.range?.map(transform) ?? dataRange(columns, transform);
  return {
    axis: (spec.log ? logAxis : linearAxis)(spec.label ?? '', [low, high], tickCount),
    fraction: (value) => (transform(value) - low) / (high - low),
  };
}

/** The unbroken stretches of a series in pixels, without points too close to tell apart. */
function project({ x, y }: Series, box: Box, across: Scale, up: Scale): Polyline[] {
  const lines: Polyline[] = [[]];
  for (let k = 0; k < x.length; k++) {
    const column = box.left + across.fraction(x[k]) * box.width;
    const row = box.top + (1 - up.fraction(y[k])) * box.height;
    const line = lines[lines.length - 1];
    if (!Number.isFinite(column + row)) lines.push([]);
    else if (!(Math.hypot(column - line[line.length - 2], row - line[line.length - 1]) < 0.5)) {
      line.push(column, row);
    }
  }
  return lines.filter((line) => line.length > 0);
}

function seriesMarks(
  series: Series,
  index: number,
  lines: Polyline[],
  size: number,
  clip?: Box,
): Mark[] {
  const shade = series.colour ?? index;
  const colour = PALETTE[shade % PALETTE.length];
  const { style = shade < PALETTE.length ? 'line' : 'dashed' } = series;
  const dotted = style.endsWith('points') ? lines : lines.filter((line) => line.length === 2);
  const sides = MARKER_SIDES[Math.floor(shade / 2) % MARKER_SIDES.length];
  const radius = size * (sides > 4 ? 0.24 : 0.3);
  const markers = dotted.flatMap((line) =>
    line.flatMap((x, k) => (k % 2 ? [] : [regularPolygon(x, line[k + 1], radius, sides)])),
  );
  const curves = style === 'dashed' ? lines.flatMap((line) => dashes(line, 0.5 * size)) : lines;
  return [
    { kind: 'stroke', lines: style === 'points' ? [] : curves, colour, width: size / 8, clip },
    { kind: 'fill', polygons: style === 'points' ? [] : markers, colour, clip },
    { kind: 'stroke', lines: markers, colour, width: size / 10, clip },
  ];
}

/** The legend runs in rows above the plot, where it can hide no data. */
function legend(
  all: Series[],
  left: number,
  top: number,
  width: number,
  size: number,
): { marks: Mark[]; height: number } {
  const marks: Mark[] = [];
  let [x, rows] = [Infinity, 0];
  for (const [index, series] of all.entries()) {
    if (!series.name) continue;
    const text = fitText(series.name, size, width - 2.4 * size);
    const span = 2.4 * size + textWidth(text, size);
    if (x + span > width) [x, rows] = [0, rows + 1];
    const [start, middle] = [left + x, top + (1.45 * rows - 0.85) * size];
    const line = [start, middle, start + 1.9 * size, middle];
    if (series.style?.endsWith('points')) {
      const style = series.style === 'points' ? 'points' : 'line';
      if (style === 'line') marks.push(...seriesMarks({ ...series, style }, index, [line], size));
      marks.push(...seriesMarks(series, index, [[start + 0.95 * size, middle]], size));
    } else marks.push(...seriesMarks(series, index, [line], size));
    marks.push({
      kind: 'text',
      text,
      x: start + 2.4 * size,
      y: middle + 0.35 * size,
      size,
      anchor: 'start',
    });
    x += span + 1.4 * size;
  }
  return { marks, height: 1.45 * size * rows };
}

function gridMark(box: Box, across: Axis, up: Axis, size: number): Mark {
  const { left, top, width, height } = box;
  const positions = (axis: Axis, vertical: boolean): number[] =>
    axis.ticks.filter((tick) => tick.label).map((tick) => tickPosition(box, tick, vertical, size));
  const lines = [
    ...positions(across, false).map((x) => [x, top, x, top + height]),
    ...positions(up, true).map((y) => [left, y, left + width, y]),
  ];
  return { kind: 'stroke', lines, colour: GRID_COLOUR, width: ruleWidth(size), clip: box };
}

export function drawChart(chart: Chart): Drawing {
  const { series, width = 800, height = Math.round(0.625 * width) } = chart;
  const size = chart.textSize ?? Math.max(11, width / 54);
  const across = scaleFor(
    chart.x ?? {},
    series.map(({ x }) => x),
    width / (8 * size),
  );
  const up = scaleFor(
    chart.y ?? {},
    series.map(({ y }) => y),
    height / (5.5 * size),
  );

  const left = axisRoom.beside(up.axis, size);
  const room = Math.round(width - left - 1.5 * size);
  const heading = (chart.title ? 2.2 : 0.6) * size;
  const key = legend(series, left, heading, room, size);
  const top = Math.round(heading + key.height + 0.3 * size);
  const box = {
    left,
    top,
    width: room,
    height: Math.max(Math.ceil(6 * size), height - top - axisRoom.below(size)),
  };
  const title = fitText(chart.title ?? '', 1.15 * size, room);
  const cursor = left + across.fraction(chart.cursor ?? Number.NaN) * room;
  const cursors = Number.isFinite(cursor) ? [[cursor, top, cursor, top + box.height]] : [];
  const marks: Mark[] = [
    { kind: 'text', text: title, x: left, y: 1.65 * size, size: 1.15 * size, anchor: 'start' },
    ...key.marks,
    gridMark(box, across.axis, up.axis, size),
    ...series.flatMap((each, k) => seriesMarks(each, k, project(each, box, across, up), size, box)),
    { kind: 'stroke', lines: cursors, colour: CURSOR_COLOUR, width: ruleWidth(size), clip: box },
    frameMark(box, size),
    ...axisMarks(box, 'bottom', across.axis, size),
    ...axisMarks(box, 'left', up.axis, size),
  ];
  return { width, height: top + box.height + axisRoom.below(size), marks };
}

export function chartPng(chart: Chart): Uint8Array {
  return toPng(drawChart(chart));
}

export function chartSvg(chart: Chart): string {
  return toSvg(drawChart(chart));
}
