import {
  interpolateBlues,
  interpolateCividis,
  interpolateGreys,
  interpolateInferno,
  interpolatePuOr,
  interpolateRdBu,
  interpolateViridis,
} from 'd3-scale-chromatic';
import { InputError } from '../errors.ts';
import type { Range } from './axes.ts';
import type { Bitmap, Colour } from './drawing/marks.ts';

export type ColourMap =
  'viridis' | 'inferno' | 'cividis' | 'blues' | 'greys' | 'blue-red' | 'purple-orange';

const MAPS: Record<ColourMap, (t: number) => string> = {
  viridis: interpolateViridis,
  inferno: interpolateInferno,
  cividis: interpolateCividis,
  blues: (t: number): string => interpolateBlues(0.02 + 0.68 * t),
  greys: interpolateGreys,
  'blue-red': (t: number): string => interpolateRdBu(1 - t),
  'purple-orange': interpolatePuOr,
};

export const COLOUR_MAPS = Object.keys(MAPS) as ColourMap[];

/** Colours in a table. The count is odd, so that zero has a colour of its own in a signed field. */
export const LEVELS = 255;

/** Marks where a field is not a number. */
export const MISSING: Colour = [255, 0, 255];

export interface ColourScale {
  map: ColourMap;
  range: Range;
  /** Whether the field goes below and above the range. */
  exceeded: readonly [boolean, boolean];
}

/** `LEVELS` colours, from the low end of a map to its high end. */
export function colourTable(map: ColourMap): Colour[] {
  if (!COLOUR_MAPS.includes(map)) {
    throw new InputError(
      `There is no colour map "${map}".`,
      `Use one of: ${COLOUR_MAPS.join(', ')}.`,
    );
  }
  return Array.from({ length: LEVELS }, (_, level) => {
    const css = MAPS[map]((level + 0.5) / LEVELS);
    const [digits, base] = css.startsWith('#') ? [/\w\w/g, 16] : [/\d+/g, 10];
    const [red, green, blue] = [...css.matchAll(digits)].map(([text]) =>
      Number.parseInt(text, base),
    );
    return [red, green, blue];
  });
}

/** Colours values that are given row by row from the top. */
export function colourize(
  values: Float64Array,
  width: number,
  { map, range }: ColourScale,
): Bitmap {
  const table = Uint8Array.from([...colourTable(map), MISSING].flat());
  const low = range[0];
  const scale = LEVELS / (range[1] - low);
  const data = new Uint8Array(3 * values.length);
  for (let n = 0; n < values.length; n++) {
    const level = Math.min(LEVELS - 1, Math.max(0, Math.floor((values[n] - low) * scale)));
    const at = 3 * (Number.isNaN(level) ? LEVELS : level);
    data[3 * n] = table[at];
    data[3 * n + 1] = table[at + 1];
    data[3 * n + 2] = table[at + 2];
  }
  return { width, height: values.length / width, data };
}
