import type { CheckResult } from '../../case/check.ts';
import { formatNumber } from '../axes.ts';
import { type Chart, chartSvg } from '../chart.ts';
import { pngAddress } from '../drawing/svg.ts';
import { type Content, html, Markup, table } from './html.ts';

/** A picture of a field, and what it shows in words. */
export interface Illustration {
  description: string;
  png: Uint8Array;
}

export function pictureFigure({ description, png }: Illustration): Markup {
  // A PNG's header holds its width and height from byte 16 on.
  const header = new DataView(png.buffer, png.byteOffset);
  const shape = header.getUint32(16) > 1.7 * header.getUint32(20) ? 'wide' : '';
  return html`<figure class="${shape}"><img alt="${description}" src="${pngAddress(png)}"></figure>`;
}

/** A chart for a column of a page that is about `width` pixels wide. */
export function chartFigure(chart: Chart, width: number): Markup {
  const svg = chartSvg({ ...chart, width, height: Math.round(0.72 * width), textSize: 13 });
  return html`<figure>${new Markup(svg)}</figure>`;
}

export function verdict(text: string, isGood: boolean): Markup {
  return html`<span class="${isGood ? 'good' : 'bad'}">${text}</span>`;
}

function referenceOf({ expected, atLeast, atMost, curve }: CheckResult): string {
  if (expected !== undefined) return formatNumber(expected, 7);
  const bounds = [
    atLeast !== undefined && `≥ ${formatNumber(atLeast)}`,
    atMost !== undefined && `≤ ${formatNumber(atMost)}`,
  ].filter(Boolean);
  return bounds.join(', ') || (curve?.published.length ? `${curve.published.length} points` : '');
}

function checkRow(check: CheckResult): Content[] {
  const { name, value, error, tolerance, relative, status } = check;
  const size = (amount?: number): Content =>
    amount !== undefined &&
    (relative ? `${formatNumber(100 * amount, 2)}%` : formatNumber(amount, 2));
  const isJudged = status === 'passed' || status === 'failed';
  return [
    name,
    referenceOf(check),
    value !== undefined && formatNumber(value, check.expected === undefined ? 5 : 7),
    size(error),
    size(tolerance),
    isJudged ? verdict(status, status === 'passed') : status,
  ];
}

/** Results beside their references, and under them the sources and the reasons for skipping. */
export function checksTable(checks: CheckResult[]): Content {
  if (checks.length === 0) return undefined;
  const namesWith = (note: string): string =>
    checks.flatMap((check) => (check.note === note ? check.name : [])).join(', ');
  const remarks = new Set([
    ...checks.map(({ citation }) => citation && `Reference: ${citation}`),
    ...checks.map(({ note }) => note && `${namesWith(note)}: ${note}`),
  ]);
  return [
    table(['Check', 'Reference', 'Result', 'Error', 'Tolerance', ''], checks.map(checkRow)),
    [...remarks].map((remark) => remark && html`<p class="source">${remark}</p>`),
  ];
}
