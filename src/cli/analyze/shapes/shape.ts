import {
  type Drop,
  type DropOptions,
  measureDrops,
  trackDrops,
} from '../../../analysis/drops/drops.ts';
import { AXIS_NAMES, type Frame } from '../../../grid/frame.ts';
import type { Report, Table } from '../report.ts';
import { openFrames, type TimeFlags } from './input.ts';

export type ShapeFlags = DropOptions & TimeFlags;

interface Sighting extends Drop {
  time: number;
  drop: number;
}

const MOST_PRINTED = 40;
const MOST_CHARTED = 7;

export function reportShapes(inputs: string[], flags: ShapeFlags): Report {
  const series = openFrames(inputs, flags);
  const last = series.frame(series.times.length - 1);
  const measured = series.times.map((_, index) => measureDrops(series.frame(index), flags));
  const numbers = trackDrops(last, measured);
  const frames = series.times.map((time, index) => ({
    time,
    drops: measured[index]
      .map((drop, k) => ({ drop: numbers[index][k], ...drop }))
      .sort((a, b) => a.drop - b.drop),
  }));
  const sightings = frames.flatMap(({ time, drops }) => drops.map((drop) => ({ time, ...drop })));
  const axes = AXIS_NAMES.slice(0, last.coordinates.length).map((name) => name.toUpperCase());

  return {
    json: { frames },
    text: printed(sightings, axes),
    warnings: [...series.warnings],
    files: { 'shape.csv': fullTable(sightings, axes) },
    pictures: () => draw(last, sightings, flags),
  };
}

function fullTable(sightings: Sighting[], axes: string[]): Table {
  return {
    header: [
      ...['time', 'drop', 'volume', 'equivalentRadius'],
      ...['centroid', 'centre'].flatMap((name) => axes.map((axis) => name + axis)),
      ...['radius', 'deformation', 'touchesBoundary', 'endless'],
    ],
    rows: sightings.map((seen) => [
      ...[
        seen.time,
        seen.drop,
        seen.volume,
        seen.equivalentRadius,
        ...seen.centroid,
        ...seen.centre,
      ],
      ...[seen.radius, seen.deformation, Number(seen.touchesBoundary), Number(seen.endless)],
    ]),
  };
}

function printed(sightings: Sighting[], axes: string[]): Report['text'] {
  if (sightings.length === 0) return ['The fraction is nowhere above one half: there is no drop.'];
  const times = [...new Set(sightings.map(({ time }) => time))];
  const every = Math.ceil(sightings.length / MOST_PRINTED);
  const kept = new Set(times.filter((_, k) => k % every === 0 || k === times.length - 1));
  const known = (value: number): number | undefined => (Number.isNaN(value) ? undefined : value);

  const table = {
    header: [
      'time',
      'drop',
      'volume',
      ...axes.map((axis) => `centre${axis}`),
      'radius',
      'deformation',
      'note',
    ],
    rows: sightings
      .filter(({ time }) => kept.has(time))
      .map((seen) => [
        ...[seen.time, seen.drop, seen.volume, ...seen.centre, seen.radius, seen.deformation].map(
          known,
        ),
        seen.endless ? 'endless' : seen.touchesBoundary ? 'on the boundary' : '',
      ]),
  };
  const omission = `${kept.size} of ${times.length} frames are shown; shape.csv has them all.`;
  return kept.size < times.length ? [table, omission] : [table];
}

async function draw(
  last: Frame,
  sightings: Sighting[],
  { field = 'phase' }: ShapeFlags,
): Promise<Record<string, Uint8Array>> {
  const { annotatedPng } = await import('../../../render/annotate.ts');
  const { chartPng } = await import('../../../render/chart.ts');
  const shown = sightings.filter(({ time, radius }) => time === last.time && radius >= 0);
  const depth = shown[0]?.centre[2];
  // In 3D the slice goes through the first drop, and cuts each sphere in a smaller circle.
  const circles = shown.flatMap(({ centre, radius, drop }) => {
    const squared = radius ** 2 - (depth === undefined ? 0 : (centre[2] - depth) ** 2);
    return squared >= 0 ? [{ at: centre, radius: Math.sqrt(squared), label: `${drop}` }] : [];
  });
  const zs = last.coordinates[2];
  const slice =
    zs && depth !== undefined
      ? ({ axis: 'z', at: Math.min(Math.max(depth, zs[0]), zs[zs.length - 1]) } as const)
      : undefined;
  const pictures = { 'shape.png': annotatedPng(last, { field, slice, title: 'Drops' }, circles) };

  const series = [...new Set(sightings.map(({ drop }) => drop))]
    .slice(0, MOST_CHARTED)
    .map((drop) => {
      const own = sightings.filter((seen) => seen.drop === drop);
      return {
        name: `drop ${drop}`,
        x: own.map(({ time }) => time),
        y: own.map((seen) => seen.deformation),
      };
    });
  if (!series.some(({ y }) => y.filter(Number.isFinite).length > 1)) return pictures;
  const chart = { series, x: { label: 'time' }, y: { label: 'deformation (L - B) / (L + B)' } };
  return { ...pictures, 'deformation.png': chartPng(chart) };
}
