import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { linearAxis, logAxis } from '../../src/render/axes.ts';
import { chartSvg, drawChart } from '../../src/render/chart.ts';
import { rasterize } from '../../src/render/drawing/raster.ts';
import { galleryPage } from '../../src/render/pages/gallery.ts';
import { checkCharts, historyCharts } from '../../src/render/run-charts.ts';

const colour = [0, 0, 0];
const inkOf = (mark) =>
  rasterize({ width: 40, height: 40, marks: [mark] }).data.reduce(
    (sum, level) => sum + (255 - level) / 255 / 3,
    0,
  );

describe('the rasterizer', () => {
  it('inks the area of any triangle', () => {
    const corners = fc.array(
      fc.integer({ min: 0, max: 4000 }).map((n) => n / 100),
      { minLength: 6, maxLength: 6 },
    );
    const property = fc.property(corners, (p) => {
      const area = Math.abs((p[2] - p[0]) * (p[5] - p[1]) - (p[4] - p[0]) * (p[3] - p[1])) / 2;
      expect(Math.abs(inkOf({ kind: 'fill', polygons: [p], colour }) - area)).toBeLessThan(0.15);
    });
    fc.assert(property, { seed: 3, numRuns: 50 });
  });

  it('inks a line by its length and width, within its clip', () => {
    const line = { kind: 'stroke', lines: [[-99, 11.3, 99, 11.3]], colour, width: 1.5 };
    expect(inkOf(line)).toBeCloseTo(60, 0);
    expect(inkOf({ ...line, clip: { left: 5, top: 0, width: 10, height: 40 } })).toBeCloseTo(15, 0);
  });
});

describe('axes', () => {
  const labels = ({ ticks }) => ticks.flatMap((tick) => tick.label ?? []);

  it('label round values, with one power of ten for very small ones', () => {
    expect(labels(linearAxis('x', [-0.3, 0.3], 3))).toEqual(['−0.2', '0', '0.2']);
    const small = linearAxis('x', [0, 3e-5], 3);
    expect([small.label, ...labels(small)]).toEqual(['x (×10⁻⁵)', '0', '1', '2', '3']);
    expect(linearAxis('p', [101325.01, 101325.04], 3).label).toBe('p − 101325.01');
    expect(labels(logAxis('', [-2.5, 0.1], 5))).toEqual(['10⁻²', '10⁻¹', '10⁰']);
  });
});

describe('charts', () => {
  it('put a power law on a straight line, and leave a gap where a logarithm fails', () => {
    const x = [1, 10, 100, 1e3, 1e4, 1e5];
    const series = [{ x, y: x.map((n) => (n === 1e3 ? 0 : n ** -4)) }];
    const { marks } = drawChart({ x: { log: true }, y: { log: true }, series });
    const [first, second] = marks.filter((mark) => mark.kind === 'stroke')[1].lines;
    expect([first.length, second.length]).toEqual([6, 4]);
    const slope = (line) => (line.at(-1) - first[1]) / (line.at(-2) - first[0]);
    expect(slope(second)).toBeCloseTo(slope(first), 10);
  });

  it.each([[[]], [[5]], [[2, 2, 2]], [[Number.NaN, Infinity]], [[1e-300, 1e300]]])(
    'survive the values %j',
    (y) => {
      for (const log of [false, true]) {
        expect(chartSvg({ y: { log }, series: [{ x: y.map((_, k) => k), y }] })).not.toMatch(
          /NaN|Infinity/,
        );
      }
    },
  );

  it("gather a vector's components, and put our curve under the published points", () => {
    const column = Float64Array.of(1, 2);
    const names = ['time', 'kineticEnergy', 'rod.forceX', 'rod.forceY', 'a.u', 'a.v', 'a.p'];
    const charts = historyCharts(Object.fromEntries(names.map((name) => [name, column])), false);
    expect(charts.map(({ y, series }) => `${y.label} ${series.length}`)).toEqual([
      'kinetic energy 1',
      'rod: force 2',
      'a: velocity 2',
      'a: pressure 1',
    ]);
    const curve = { xLabel: 'y', yLabel: 'u', ours: [[0, 1]], published: [[2, 3]] };
    expect(checkCharts([{ name: 'profile', citation: 'Ghia', curve }])[0].series).toEqual([
      { name: 'Meniscus', x: [0], y: [1] },
      { name: 'Ghia', x: [2], y: [3], style: 'points' },
    ]);
  });
});

it('keeps markup in any name as text in the gallery', () => {
  const tag = '"><script>alert(1)</script>';
  const curve = { xLabel: tag, yLabel: tag, ours: [[0, 1]], published: [[0, 1]] };
  const checks = [{ name: tag, status: 'failed', citation: tag, note: tag, curve }];
  const page = galleryPage([
    { name: tag, title: tag, runs: [[tag]], failure: tag, report: tag, checks },
  ]);
  expect(page).not.toContain('<script');
  expect(page).toContain('0 of 1 passed');
});
