import { InputError } from '../errors.ts';
import { type Axis, axisMarks, axisRoom, frameMark, linearAxis, type Range } from './axes.ts';
import { colourBarMarks } from './colour-bar.ts';
import type { ColourScale } from './colour-maps.ts';
import { fitText, textWidth } from './drawing/lettering.ts';
import type { Box, Mark } from './drawing/marks.ts';

/** What stands round the picture of a field. */
export interface FigureSpec {
  window: readonly [Range, Range];
  axisNames: readonly [string, string];
  scale: ColourScale;
  label: string;
  title?: string;
  /** The time and the slice. */
  caption?: string;
  width?: number;
}

export interface Figure {
  width: number;
  height: number;
  /** Where the field goes, in whole pixels. */
  plot: Box;
  textSize: number;
  /** The axes, the colour bar and the heading. */
  marks: Mark[];
}

/** A domain more slender than this, lying or standing, is drawn thicker, and its axis says so. */
const MOST_SLENDER = { lying: 40, standing: 12 };

/** A plot wider than this many heights has its colour bar underneath. */
const BAR_BELOW = 2.2;

const MOST_PIXELS = 6e7;

function requireDrawable(width: number, aspect: number): void {
  const widest = Math.min(16000, Math.floor(Math.sqrt(MOST_PIXELS * aspect)));
  if (Number.isInteger(width) && width >= 160 && width <= widest) return;
  throw new InputError(
    `A picture of this shape cannot be ${width} pixels wide.`,
    `Give a whole number from 160 to ${widest}.`,
    { key: 'width' },
  );
}

/** The width, for text of 17 pixels, that gives plots of any shape about the same area. */
function naturalWidth(aspect: number): number {
  const plot = Math.min(680 * Math.sqrt(aspect), 1400, 900 * aspect);
  return 10 * Math.round((plot + (aspect > BAR_BELOW ? 110 : 210)) / 10);
}

function headingMarks(
  { title = '', caption = '' }: FigureSpec,
  plot: Box,
  width: number,
  size: number,
): Mark[] {
  const captionWidth = caption ? textWidth(caption, size) + 1.5 * size : 0;
  const titleEnd = plot.left + textWidth(title, 1.15 * size) + captionWidth;
  const right = Math.min(width - size / 2, Math.max(plot.left + plot.width, titleEnd + 1));
  const text = fitText(title, 1.15 * size, right - plot.left - captionWidth);
  const y = plot.top - 0.7 * size;
  return [
    { kind: 'text', text, x: plot.left, y, size: 1.15 * size, anchor: 'start' },
    { kind: 'text', text: caption, x: right, y, size, anchor: 'end' },
  ];
}

/** Lays out a figure whose plot has the true aspect ratio of its window. */
export function layOutFigure(spec: FigureSpec): Figure {
  const { window, scale } = spec;
  const trueAspect = (window[0][1] - window[0][0]) / (window[1][1] - window[1][0]);
  const aspect = Math.min(MOST_SLENDER.lying, Math.max(1 / MOST_SLENDER.standing, trueAspect));
  const { width = naturalWidth(aspect) } = spec;
  requireDrawable(width, aspect);
  const size = Math.max(Math.min(11, width / 24), (17 * width) / naturalWidth(aspect));
  const axisOf = (k: number, count: number): Axis => {
    const stretched = k ? trueAspect > aspect : trueAspect < aspect;
    return linearAxis(
      `${spec.axisNames[k]}${stretched ? ' (not to scale)' : ''}`,
      window[k],
      count,
    );
  };

  const barBelow = aspect > BAR_BELOW;
  const thickness = Math.round(1.15 * size);
  const roughHeight = (width - (barBelow ? 6 : 12) * size) / aspect;
  const up = axisOf(1, Math.min(7, roughHeight / (4.5 * size)));
  const bar = linearAxis(
    spec.label,
    scale.range,
    barBelow ? 5 : Math.min(6, roughHeight / (4 * size)),
  );
  const left = axisRoom.beside(up, size);
  const right = barBelow ? 1.8 * size : 2 * thickness + axisRoom.beside(bar, size);
  const plotWidth = Math.max(8, Math.round(width - left - right));
  const plot = {
    left,
    top: Math.round((spec.title || spec.caption ? 2.4 : 1) * size),
    width: plotWidth,
    height: Math.max(2, Math.round(plotWidth / aspect)),
  };

  const bottom = plot.top + plot.height + axisRoom.below(size);
  const barLength = Math.round(Math.min(plot.width, 28 * size));
  const barBox = barBelow
    ? {
        left: left + Math.round((plot.width - barLength) / 2),
        top: bottom + Math.round(size / 3),
        width: barLength,
        height: thickness,
      }
    : { ...plot, left: left + plot.width + thickness, width: thickness };
  const marks = [
    frameMark(plot, size),
    ...axisMarks(plot, 'bottom', axisOf(0, Math.min(10, plot.width / (6.5 * size))), size),
    ...axisMarks(plot, 'left', up, size),
    ...colourBarMarks(barBox, scale, bar, size),
    ...headingMarks(spec, plot, width, size),
  ];
  const height = barBelow ? barBox.top + thickness + axisRoom.below(size) : bottom;
  return { width, height, plot, textSize: size, marks };
}
