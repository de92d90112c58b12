import { range as sequence, tickStep, ticks } from 'd3-array';
import { superscript, textWidth } from './drawing/lettering.ts';
import { type Box, boxOutline, INK, type Mark, type Polyline } from './drawing/marks.ts';

export type Range = readonly [number, number];

/** A tick at a fraction of its axis. A minor one has no label. */
export interface Tick {
  at: number;
  label?: string;
}

export interface Axis {
  label: string;
  ticks: Tick[];
}

const withMinus = (text: string): string => text.replace('-', '−');

/** A number in a few significant digits, with a power of ten where plain digits would be many. */
export function formatNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return String(value);
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-3 && size < 1e6)) {
    return withMinus(String(Number(value.toPrecision(digits))));
  }
  const [mantissa, exponent] = value.toExponential(digits - 1).split('e');
  return `${withMinus(String(Number(mantissa)))}×10${superscript(Number(exponent))}`;
}

/**
 * About `count` round ticks. What they all share goes into the label: a power of ten, or the
 * leading digits of a quantity that hardly changes.
 */
export function linearAxis(label: string, [low, high]: Range, count: number): Axis {
  const wanted = Math.max(2, Math.round(count));
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low < 1e-4 * size) {
    const digits = Math.min(15, Math.ceil(Math.log10(size / (high - low))) + 1);
    const offset = Number(low.toPrecision(digits));
    const shift = `${offset > 0 ? '−' : '+'} ${formatNumber(Math.abs(offset), digits)}`;
    const shifted: Range = [low - offset, high - offset];
    if (high > low) return linearAxis(`${label} ${shift}`, shifted, count);
  }
  const exponent = size < 5e-3 || size >= 1e5 ? Math.floor(Math.log10(size) + 1e-9) : 0;
  const unit = 10 ** exponent;
  const decimals = -Math.floor(Math.log10(tickStep(low, high, wanted) / unit) + 1e-9);
  const slack = 1e-9 * (high - low);
  return {
    label: exponent === 0 ? label : `${label} (×10${superscript(exponent)})`.trim(),
    ticks: ticks(low - slack, high + slack, wanted).map((value) => ({
      at: (value - low) / (high - low),
      label: value ? withMinus((value / unit).toFixed(Math.min(16, Math.max(0, decimals)))) : '0',
    })),
  };
}

/** Ticks for a range of base-10 logarithms: decades, and more labels when there are few of them. */
export function logAxis(label: string, [low, high]: Range, count: number): Axis {
  const tick = (value: number, text?: string): Tick => ({
    at: (Math.log10(value) - low) / (high - low),
    label: text,
  });
  if (high - low < 0.7) {
    const values = ticks(10 ** low, 10 ** high, Math.max(2, Math.min(5, count)));
    return { label, ticks: values.map((value) => tick(value, formatNumber(value, 12))) };
  }
  const stride = Math.ceil((high - low) / Math.max(2, 1.5 * count));
  const multiples = high - low > 8 ? [1] : sequence(1, 10);
  const all = sequence(Math.floor(low), Math.ceil(high) + 1).flatMap((decade) =>
    multiples.map((multiple) => {
      const value = multiple * 10 ** decade;
      if (high - low < 2) {
        return tick(value, [1, 2, 5].includes(multiple) ? formatNumber(value) : undefined);
      }
      const named = multiple === 1 && decade % stride === 0;
      return tick(value, named ? `10${superscript(decade)}` : undefined);
    }),
  );
  return { label, ticks: all.filter(({ at }) => at > -1e-9 && at < 1 + 1e-9) };
}

function widestLabel(axis: Axis, size: number): number {
  return Math.max(0, ...axis.ticks.map(({ label = '' }) => textWidth(label, size)));
}

/** The room that `axisMarks` needs beside a box, and below it, for text of a given size. */
export const axisRoom = {
  beside: (axis: Axis, size: number): number => Math.ceil(widestLabel(axis, size) + 2.9 * size),
  below: (size: number): number => Math.ceil(3.5 * size),
};

export const ruleWidth = (size: number): number => Math.max(1, Math.round(size / 15));

/** The nearest place where a rule covers whole pixels, and so looks sharp. */
function crisp(position: number, size: number): number {
  const half = ruleWidth(size) / 2;
  return Math.round(position - half) + half;
}

/** A rule just outside a box. */
export function frameMark({ left, top, width, height }: Box, size: number): Mark {
  const rule = ruleWidth(size);
  const outer = {
    left: left - rule / 2,
    top: top - rule / 2,
    width: width + rule,
    height: height + rule,
  };
  return { kind: 'stroke', lines: [boxOutline(outer)], colour: INK, width: rule };
}

/** Where a tick stands along a side of a box, in pixels. */
export function tickPosition(box: Box, { at }: Tick, vertical: boolean, size: number): number {
  const rule = ruleWidth(size);
  const offset = at * ((vertical ? box.height : box.width) + rule) - rule / 2;
  return crisp(vertical ? box.top + box.height - offset : box.left + offset, size);
}

/** The ticks, their labels and the name of an axis, outside one side of a box. */
export function axisMarks(
  box: Box,
  side: 'left' | 'right' | 'bottom',
  axis: Axis,
  size: number,
): Mark[] {
  const vertical = side !== 'bottom';
  const edge = { left: box.left, right: box.left + box.width, bottom: box.top + box.height }[side];
  const outward = (distance: number): number => edge + (side === 'left' ? -distance : distance);
  const anchor = ({ left: 'end', right: 'start', bottom: 'middle' } as const)[side];
  const lines: Polyline[] = [];
  const marks: Mark[] = [{ kind: 'stroke', lines, colour: INK, width: ruleWidth(size) }];
  for (const tick of axis.ticks) {
    const along = tickPosition(box, tick, vertical, size);
    const [from, to] = [outward(ruleWidth(size) / 2), outward((tick.label ? 0.36 : 0.2) * size)];
    lines.push(vertical ? [from, along, to, along] : [along, from, along, to]);
    if (!tick.label) continue;
    const [x, y] = vertical
      ? [outward(0.6 * size), along + 0.35 * size]
      : [along, outward(1.45 * size)];
    marks.push({ kind: 'text', text: tick.label, x, y, size, anchor });
  }
  const beyond = widestLabel(axis, size) + (side === 'left' ? 1.35 : 1.95) * size;
  const [x, y] = vertical
    ? [outward(beyond), box.top + box.height / 2]
    : [box.left + box.width / 2, outward(2.8 * size)];
  marks.push({
    kind: 'text',
    text: axis.label,
    x,
    y,
    size: 1.08 * size,
    anchor: 'middle',
    upright: vertical,
  });
  return marks;
}
