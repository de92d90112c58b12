/*! Letter shapes: Arimo, copyright 2020 The Arimo Project Authors, SIL Open Font License 1.1. */
import font from './glyphs.json' with { type: 'json' };
import type { Polyline, Text } from './marks.ts';

/** A character's advance and its outline as an SVG path of M, L and Q steps. */
const GLYPHS: Record<string, (number | string)[]> = font.glyphs;

const PLAIN = '0123456789−';
const RAISED = '⁰¹²³⁴⁵⁶⁷⁸⁹⁻';

/** The size and the lift of an exponent, relative to the size of its text. */
export const EXPONENT = { scale: 0.72, lift: 0.4 } as const;

export function superscript(exponent: number): string {
  return [...String(exponent)].map((digit) => RAISED[digit === '-' ? 10 : Number(digit)]).join('');
}

/** Splits text where superscript characters start and stop, and gives those their plain form. */
export function textRuns(text: string): { text: string; raised: boolean }[] {
  return text
    .split(new RegExp(`([${RAISED}]+)`))
    .map((run, k) => ({
      text: k % 2 ? [...run].map((character) => PLAIN[RAISED.indexOf(character)]).join('') : run,
      raised: k % 2 === 1,
    }))
    .filter((run) => run.text !== '');
}

function glyphOf(character: string): { advance: number; path: string } {
  const [advance, path] =
    GLYPHS[character] ?? GLYPHS[character.normalize('NFKD')[0]] ?? GLYPHS['?'];
  return { advance: advance as number, path: path as string };
}

export function textWidth(text: string, size: number): number {
  let units = 0;
  for (const run of textRuns(text)) {
    for (const character of run.text) {
      units += glyphOf(character).advance * (run.raised ? EXPONENT.scale : 1);
    }
  }
  return (units * size) / font.unitsPerEm;
}

/** The text, cut short with an ellipsis if it is wider than `room`. */
export function fitText(text: string, size: number, room: number): string {
  const line = text.replace(/\s+/g, ' ');
  if (textWidth(line, size) <= room) return line;
  const kept = [...line].slice(0, Math.ceil((5 * room) / size));
  while (kept.length > 0 && textWidth(`${kept.join('')}…`, size) > room) kept.pop();
  return `${kept.join('')}…`;
}

function flatten(path: string): Polyline[] {
  const polygons: Polyline[] = [];
  for (const [, step, list] of path.matchAll(/([MLQ])([^MLQ]*)/g)) {
    const numbers = list.split(' ').map(Number);
    if (step === 'M') polygons.push([]);
    const polygon = polygons[polygons.length - 1];
    if (step !== 'Q') {
      polygon.push(...numbers);
      continue;
    }
    const start = polygon.slice(-2);
    for (const t of [0.25, 0.5, 0.75, 1]) {
      for (const c of [0, 1]) {
        polygon.push(
          (1 - t) ** 2 * start[c] + 2 * t * (1 - t) * numbers[c] + t * t * numbers[c + 2],
        );
      }
    }
  }
  return polygons;
}

/** The polygons that make up a text, in the drawing's pixels. */
export function textOutlines({ text, x, y, size, anchor, upright }: Text): Polyline[] {
  const polygons: Polyline[] = [];
  let pen = -textWidth(text, size) * { start: 0, middle: 0.5, end: 1 }[anchor];
  for (const run of textRuns(text)) {
    const scale = (size / font.unitsPerEm) * (run.raised ? EXPONENT.scale : 1);
    const lift = run.raised ? EXPONENT.lift * size : 0;
    for (const character of run.text) {
      const { advance, path } = glyphOf(character);
      for (const polygon of flatten(path)) {
        for (let k = 0; k < polygon.length; k += 2) {
          const [along, down] = [pen + polygon[k] * scale, polygon[k + 1] * scale - lift];
          polygon[k] = upright ? Math.round(x) + down : x + along;
          polygon[k + 1] = upright ? y - along : Math.round(y) + down;
        }
        polygons.push(polygon);
      }
      pen += advance * scale;
    }
  }
  return polygons;
}
