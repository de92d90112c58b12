import { colourTable, LEVELS } from '../../src/render/colour-maps.ts';

/** The colour of a pixel of an RGB or RGBA image. */
export function pixelAt({ width, height, data }, x, y) {
  const at = (data.length / (width * height)) * (Math.floor(y) * width + Math.floor(x));
  return [data[at], data[at + 1], data[at + 2]];
}

/** The value that a reader would take from the colour bar for a colour. */
export function readOff(colour, { map, range: [low, high] }) {
  const distances = colourTable(map).map((entry) =>
    Math.hypot(...entry.map((level, c) => level - colour[c])),
  );
  return low + ((high - low) * (distances.indexOf(Math.min(...distances)) + 0.5)) / LEVELS;
}

/** Pixels spread over a plot, each with the point of the window that it shows. */
export function* spotsOf(plot, [[left, right], [bottom, top]]) {
  for (const across of [0.01, 0.13, 0.5, 0.77, 0.99]) {
    for (const down of [0.01, 0.29, 0.62, 0.99]) {
      const [i, j] = [Math.floor(across * plot.width), Math.floor(down * plot.height)];
      const x = left + ((right - left) * (i + 0.5)) / plot.width;
      const y = top - ((top - bottom) * (j + 0.5)) / plot.height;
      yield { pixel: [plot.left + i, plot.top + j], point: [x, y] };
    }
  }
}
