import fc from 'fast-check';
import { decode } from 'fast-png';
import { GifReader } from 'omggif';
import { describe, expect, it } from 'vitest';
import { render } from '../../src/index.ts';
import { animationGif } from '../../src/render/animation.ts';
import { MISSING } from '../../src/render/colour-maps.ts';
import { textWidth } from '../../src/render/drawing/lettering.ts';
import { rasterize } from '../../src/render/drawing/raster.ts';
import { BODY_COLOUR } from '../../src/render/overlays.ts';
import { drawPicture } from '../../src/render/picture.ts';
import { evenStreamlines } from '../../src/render/streamlines.ts';
import { frameOn } from '../support/frames.ts';
import { pixelAt, readOff, spotsOf } from './pixels.ts';

const STRETCHED = [
  { range: [-1, 2], cells: 37, cluster: { at: 'start' } },
  { range: [0, 2], cells: 22, cluster: { at: 'both' } },
];
const SQUARE = [0, 1].map(() => ({ range: [0, 1], cells: 64, cluster: { at: 'both' } }));
const SMALL = { width: 320, streamlines: false };
const wavy = (x, y) => Math.sin(2 * x) + y * y - 1;

function expectValues(image, { plot, scale }, window, exact, share = 0.006) {
  for (const { pixel, point } of spotsOf(plot, window)) {
    const error = readOff(pixelAt(image, ...pixel), scale) - exact(...point);
    expect(Math.abs(error)).toBeLessThan(share * (scale.range[1] - scale.range[0]));
  }
}

describe('a picture', () => {
  it('shows the value at each place of a stretched grid, at the true aspect ratio', async () => {
    const frame = frameOn(STRETCHED, { f: wavy });
    const picture = drawPicture(frame, SMALL);
    const png = decode(await render(frame, SMALL));
    expect(png.width).toBe(320);
    expect(Math.abs(picture.plot.width / 1.5 - picture.plot.height)).toBeLessThanOrEqual(0.5);
    expectValues(
      png,
      picture,
      STRETCHED.map((axis) => axis.range),
      wavy,
    );
  });

  it('shows a window, with a given range and colours', () => {
    const options = { ...SMALL, window: [0, 9, 0.5, 1], range: [-3, 4], colours: 'inferno' };
    const picture = drawPicture(frameOn(STRETCHED, { f: wavy }), options);
    expect(picture.scale).toMatchObject({ map: 'inferno', range: [-3, 4] });
    expectValues(
      rasterize(picture),
      picture,
      [
        [0, 2],
        [0.5, 1],
      ],
      wavy,
    );
  });

  it.each([
    [
      'x',
      [
        [1, 2],
        [0, 2],
      ],
      (z, y) => 0.3 + 2 * y + 3 * z,
    ],
    [
      'y',
      [
        [-1, 2],
        [1, 2],
      ],
      (x, z) => x + 0.6 + 3 * z,
    ],
  ])('slices a 3D flow between the nodes of %s', (axis, window, exact) => {
    const frame = frameOn([...STRETCHED, { range: [1, 2], cells: 9 }], {
      f: (x, y, z) => x + 2 * y + 3 * z,
    });
    const picture = drawPicture(frame, { ...SMALL, slice: { axis, at: 0.3 } });
    expectValues(rasterize(picture), picture, window, exact);
  });

  it('draws the interface at phase 1/2, bodies in grey, and missing values apart', () => {
    const disc = (x0, radius) => (x, y) =>
      0.5 - 0.5 * Math.tanh((Math.hypot(x - x0, y - 0.5) - radius) / 0.05);
    const f = (_, y) => (y > 0.9 ? Number.NaN : y);
    const picture = drawPicture(
      frameOn(SQUARE, { f, phase: disc(0.3, 0.2), solid: disc(0.8, 0.1) }),
      { ...SMALL, field: 'f' },
    );
    const { left, top, width, height } = picture.plot;
    const [outline] = picture.marks.find((mark) => mark.kind === 'stroke').lines;
    expect(outline.length).toBeGreaterThan(200);
    for (let k = 0; k < outline.length; k += 2) {
      const radius = Math.hypot(
        (outline[k] - left) / width - 0.3,
        (outline[k + 1] - top) / height - 0.5,
      );
      expect(Math.abs(radius - 0.2)).toBeLessThan(0.5 / width);
    }
    const image = rasterize(picture);
    expect(pixelAt(image, left + 0.8 * width, top + height / 2)).toEqual(BODY_COLOUR);
    expect(pixelAt(image, left + width / 2, top + 3)).toEqual(MISSING);
  });

  it('outlines a mask smoothly, and keeps a plate that is one node thick', () => {
    const axes = [0, 1].map(() => ({ range: [0, 1], cells: 64 }));
    const solid = (x, y) => Number(Math.hypot(x - 0.5, y - 0.6) < 0.25 || (y === 0.125 && x > 0.2));
    const picture = drawPicture(frameOn(axes, { f: (x) => x, solid }), { width: 900 });
    const { left, top, width, height } = picture.plot;
    const { lines } = picture.marks.find((mark) => mark.kind === 'stroke');
    const circle = lines.find((line) => line[1] < top + 0.7 * height);
    const length = circle.reduce(
      (sum, x, k) =>
        k % 2 || k < 2 ? sum : sum + Math.hypot(x - circle[k - 2], circle[k + 1] - circle[k - 1]),
      0,
    );
    expect(length / (2 * Math.PI * 0.25 * width)).toBeCloseTo(1, 1.5);
    expect(
      lines.some((line) => Math.abs(line[1] - top - 0.875 * height) < 5 && line[0] > left),
    ).toBe(true);
  });

  it('keeps all its text on the page, in any units and shape', () => {
    const power = fc.integer({ min: -7, max: 7 }).map((exponent) => 10 ** exponent);
    const aspect = fc.constantFrom(0.01, 0.25, 1, 2, 3, 30, 500);
    const property = fc.property(power, power, aspect, (length, size, ratio) => {
      const axes = [ratio, 1].map((side) => ({ range: [-side * length, 0], cells: 8 }));
      const frame = frameOn(axes, { f: (_, y) => (size * y) / length }, 12.5);
      const { width, height, marks } = drawPicture(frame, {
        width: 300,
        title: 'Long '.repeat(30),
      });
      for (const { text, x, y, size, anchor, upright } of marks.filter((mark) => mark.text)) {
        const span = upright ? 0 : textWidth(text, size);
        const start = x - span * { start: 0, middle: 0.5, end: 1 }[anchor];
        expect([start >= 0, start + span <= width, y > 0, y < height], text).not.toContain(false);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 30 });
  });

  it.each([
    [{ field: 'g' }, /no field "g"/],
    [{ range: [1, 1] }, /range: 1,1 is not a range/],
    [{ window: [5, 6, 0, 1] }, /window: .* not a part of the domain/],
    [{ slice: { axis: 'z' } }, /2D flow has no slices/],
    [{ colours: 'jet' }, /no colour map "jet"/],
    [{ width: 1e5 }, /width: A picture of this shape cannot be/],
  ])('refuses %j', (options, message) => {
    expect(() => drawPicture(frameOn(STRETCHED, { f: wavy }), options)).toThrow(message);
  });
});

describe('the colour scale', () => {
  const scaleOf = (fields, field) =>
    drawPicture(frameOn(SQUARE, fields), { ...SMALL, field }).scale;

  it('centres on zero for a signed field only', () => {
    expect(scaleOf({ p: (x) => x - 0.25 })).toEqual({
      map: 'blue-red',
      range: [-0.75, 0.75],
      exceeded: [false, false],
    });
    expect(scaleOf({ T: (x) => 300 + x })).toMatchObject({ map: 'inferno', range: [300, 301] });
  });

  it("is not ruined by a corner's singularity, and says that it is exceeded", () => {
    const { range, exceeded } = scaleOf({ p: (x, y) => 0.01 / Math.hypot(x + 1e-6, y) + x - 0.5 });
    expect(range[1]).toBeLessThan(0.6);
    expect(exceeded).toEqual([false, true]);
  });

  it('keeps the pressure of a small drop', () => {
    expect(scaleOf({ p: (x, y) => (Math.hypot(x - 0.5, y - 0.5) < 0.04 ? 9 : 0) }).range).toEqual([
      0, 9,
    ]);
  });

  it('gives fluid at rest and a uniform shear a range', () => {
    expect(scaleOf({ u: () => 0, v: () => 0 }, 'speed').range).toEqual([0, 1]);
    expect(scaleOf({ u: (_, y) => y, v: () => 0 }, 'vorticity').range[0]).toBeCloseTo(-2, 8);
  });
});

describe('streamlines', () => {
  const size = 200;
  const flowOf = (velocity) => {
    const part = (k) =>
      new Float64Array(size * size).map(
        (_, n) => velocity((n % size) + 0.5, Math.floor(n / size) + 0.5)[k],
      );
    return { width: size, height: size, across: part(0), down: part(1) };
  };

  it('keep to the stream function, close, run with the flow and find a weak eddy', () => {
    // Two cells, of which the right one is a thousand times weaker.
    const k = Math.PI / size;
    const strength = (x) => (x < size / 2 ? 1 : 1e-3);
    const velocity = (x, y) => [
      strength(x) * Math.sin(2 * k * x) * Math.cos(k * y),
      -2 * strength(x) * Math.cos(2 * k * x) * Math.sin(k * y),
    ];
    const lines = evenStreamlines(flowOf(velocity), { gap: 12, closest: 1.2 });
    // On the border between the cells the velocity jumps, and cannot be interpolated.
    const isClear = (line) => line.every((x, at) => at % 2 || Math.abs(x - size / 2) > 1);
    for (const line of lines.filter(isClear)) {
      const psi = line.flatMap((x, at) =>
        at % 2 ? [] : Math.sin(2 * k * x) * Math.sin(k * line[at + 1]),
      );
      expect(Math.max(...psi) - Math.min(...psi)).toBeLessThan(2e-3);
      const [u, v] = velocity(line[0], line[1]);
      expect(u * (line[2] - line[0]) + v * (line[3] - line[1])).toBeGreaterThan(0);
    }
    const loops = lines.filter((line) => line[0] === line.at(-2) && line[1] === line.at(-1));
    expect(loops.filter((line) => line[0] > size / 2).length).toBeGreaterThan(3);
    expect(loops.filter((line) => line[0] < size / 2).length).toBeGreaterThan(3);
  });

  it('end at a sink, and are absent at rest', () => {
    const spacing = { gap: 12, closest: 4 };
    const lines = evenStreamlines(
      flowOf((x, y) => [100 - x + 9 * (y - 100), 100 - y - 9 * (x - 100)]),
      spacing,
    );
    expect(lines.length).toBeGreaterThan(2);
    expect(lines.flat().length).toBeLessThan(2e4);
    expect(
      evenStreamlines(
        flowOf(() => [0, 0]),
        spacing,
      ),
    ).toEqual([]);
  });
});

it('animates on one colour scale', () => {
  const frames = [1, 2, 4].map(
    (time) => () => frameOn(STRETCHED, { f: (x, y) => time * wavy(x, y) }, time),
  );
  const gif = new GifReader(Buffer.concat([...animationGif(frames, { ...SMALL, fps: 5 })]));
  expect([gif.numFrames(), gif.frameInfo(1).delay, gif.loopCount()]).toEqual([3, 20, 0]);
  const last = drawPicture(frames[2](), SMALL);
  const image = {
    width: gif.width,
    height: gif.height,
    data: new Uint8Array(4 * gif.width * gif.height),
  };
  for (const [index, time] of [1, 2, 4].entries()) {
    gif.decodeAndBlitFrameRGBA(index, image.data);
    expectValues(
      image,
      last,
      STRETCHED.map((axis) => axis.range),
      (x, y) => time * wavy(x, y),
      0.012,
    );
  }
});
