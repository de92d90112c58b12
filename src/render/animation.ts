import { GifWriter } from 'omggif';
import type { Frame } from '../grid/frame.ts';
import { type ColourMap, colourTable, LEVELS } from './colour-maps.ts';
import { joinSpreads } from './colour-scale.ts';
import { type Bitmap, type Colour, INK, PAPER } from './drawing/marks.ts';
import { rasterize } from './drawing/raster.ts';
import { BODY_COLOUR } from './overlays.ts';
import { drawPicture, isDark, measureField, type PictureOptions } from './picture.ts';

export interface AnimationOptions extends PictureOptions {
  /** Frames a second. The default is 12. */
  fps?: number;
}

/** The palette entry of a pixel that is the same as in the frame before. */
const UNCHANGED = 255;

function blend(from: Colour, to: Colour, part: number): Colour {
  const [red, green, blue] = from.map((level, c) => Math.round(level + part * (to[c] - level)));
  return [red, green, blue];
}

/** 255 colours: most for the map, and the rest for text and for the soft edges of lines. */
function paletteFor(map: ColourMap): Colour[] {
  const table = colourTable(map);
  const shades = (count: number): Colour[] =>
    Array.from({ length: count }, (_, k) => table[Math.round((k * (LEVELS - 1)) / (count - 1))]);
  const line = isDark(map) ? PAPER : INK;
  return [
    ...shades(185),
    ...[0.2, 0.4, 0.6, 0.8].flatMap((part) => shades(13).map((shade) => blend(shade, line, part))),
    ...Array.from({ length: 17 }, (_, k) => blend(PAPER, INK, k / 16)),
    BODY_COLOUR,
  ];
}

/** Gives each pixel of a bitmap the index of its nearest colour in a palette. */
function quantizer(palette: Colour[]): (bitmap: Bitmap) => Uint8Array {
  // For every 24-bit colour seen so far, its index plus one.
  const known = new Uint8Array(2 ** 24);
  const nearest = (red: number, green: number, blue: number): number => {
    const distances = palette.map(
      ([r, g, b]) => (r - red) ** 2 + (g - green) ** 2 + (b - blue) ** 2,
    );
    return distances.indexOf(Math.min(...distances));
  };
  return ({ data }) => {
    const indices = new Uint8Array(data.length / 3);
    for (let n = 0, at = 0; n < indices.length; n++, at += 3) {
      const colour = (data[at] << 16) | (data[at + 1] << 8) | data[at + 2];
      known[colour] ||= 1 + nearest(data[at], data[at + 1], data[at + 2]);
      indices[n] = known[colour] - 1;
    }
    return indices;
  };
}

/**
 * The bytes of a looping GIF, piece by piece. Each frame is read twice, once to find the one
 * colour scale and once to be drawn, so that only one is ever in memory.
 */
export function* animationGif(
  frames: (() => Frame)[],
  options: AnimationOptions = {},
): Generator<Uint8Array> {
  const spread = joinSpreads(frames.map((read) => measureField(read(), options).spread));
  // Streamlines start from different places in each frame, and so flicker.
  const draw = (index: number): ReturnType<typeof drawPicture> =>
    drawPicture(
      frames[index](),
      { ...options, streamlines: options.streamlines ?? false, showTime: options.showTime ?? true },
      spread,
    );

  const first = draw(0);
  const { width, height } = first;
  const colours = paletteFor(first.scale.map);
  const quantize = quantizer(colours);
  const palette = [...colours, PAPER].map(
    ([red, green, blue]) => (red << 16) | (green << 8) | blue,
  );
  const buffer = new Uint8Array(2 * width * height + 4096);
  const writer = new GifWriter(buffer, width, height, { palette, loop: 0 });
  const delay = Math.max(2, Math.round(100 / (options.fps ?? 12)));

  let shown: Uint8Array | undefined;
  for (let index = 0; index < frames.length; index++) {
    const pixels = quantize(rasterize(index === 0 ? first : draw(index)));
    const changes = pixels.map((colour, n) => (colour === shown?.[n] ? UNCHANGED : colour));
    const frame = { delay, transparent: UNCHANGED, disposal: 1 };
    yield buffer.slice(
      0,
      writer.addFrame(0, 0, width, height, changes as unknown as number[], frame),
    );
    writer.setOutputBufferPosition(0);
    shown = pixels;
  }
  yield buffer.slice(0, writer.end());
}
