import { escapeXml } from '../../io/xml.ts';
import { EXPONENT, textRuns } from './lettering.ts';
import {
  type Box,
  type Colour,
  type Drawing,
  INK,
  type Mark,
  type Polyline,
  type Text,
} from './marks.ts';
import { encodePng } from './raster.ts';

/** These fonts share the widths that layouts are measured with. */
const FONTS = "Arimo, Arial, Helvetica, 'Liberation Sans', sans-serif";

const short = (value: number): number => Math.round(value * 100) / 100;
const rgb = (colour: Colour): string => `rgb(${colour.join(',')})`;

/** A PNG as a data address, for a page or an SVG that needs no other file. */
export function pngAddress(png: Uint8Array): string {
  let text = '';
  for (let at = 0; at < png.length; at += 8192) {
    text += Reflect.apply(String.fromCharCode, null, png.subarray(at, at + 8192));
  }
  return `data:image/png;base64,${btoa(text)}`;
}

function pathData(lines: Polyline[]): string {
  return lines.map((line) => `M${line.map(short).join(' ')}`).join('');
}

/** A nested viewport clips without an id, so that many drawings can share one page. */
function clipped(element: string, clip?: Box): string {
  if (!clip) return element;
  const { left, top, width, height } = clip;
  const place = `x="${left}" y="${top}" width="${width}" height="${height}"`;
  return `<svg ${place} viewBox="${left} ${top} ${width} ${height}">${element}</svg>`;
}

function textElement({ text, x, y, size, anchor, upright }: Text): string {
  const lift = short(EXPONENT.lift * size);
  const spans = textRuns(text).map((run, k) => {
    const content = escapeXml(run.text.replace(/\p{Cc}/gu, ' '));
    if (!run.raised) return k === 0 ? content : `<tspan dy="${lift}">${content}</tspan>`;
    return `<tspan dy="${-lift}" font-size="${short(EXPONENT.scale * size)}">${content}</tspan>`;
  });
  const place = `translate(${short(x)} ${short(y)})${upright ? ' rotate(-90)' : ''}`;
  return `<text transform="${place}" font-size="${short(size)}" text-anchor="${anchor}">${spans.join('')}</text>`;
}

function element(mark: Mark): string {
  if (mark.kind === 'text') return textElement(mark);
  if (mark.kind === 'image') {
    const { left, top, bitmap } = mark;
    const place = `x="${left}" y="${top}" width="${bitmap.width}" height="${bitmap.height}"`;
    return `<image ${place} href="${pngAddress(encodePng(bitmap))}"/>`;
  }
  const paint =
    mark.kind === 'fill'
      ? `d="${pathData(mark.polygons)}" fill="${rgb(mark.colour)}"`
      : `d="${pathData(mark.lines)}" fill="none" stroke="${rgb(mark.colour)}" stroke-width="${short(mark.width)}"`;
  const opacity = mark.opacity === undefined ? '' : ` opacity="${mark.opacity}"`;
  return clipped(`<path ${paint}${opacity}/>`, mark.clip);
}

/** A drawing as an SVG document whose lines stay lines and whose text stays text. */
export function toSvg({ width, height, marks }: Drawing): string {
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  const style = `font-family="${FONTS}" fill="${rgb(INK)}" stroke-linecap="round" stroke-linejoin="round"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} ${style}>`,
    `<rect width="${width}" height="${height}" fill="white"/>`,
    ...marks.map(element),
    '</svg>\n',
  ].join('\n');
}
