import type { ExportHeader } from './piv-header.ts';
import type { Heading } from './table-header.ts';

const METRES = new Map(
  Object.entries({ m: 1, dm: 0.1, cm: 0.01, mm: 1e-3, um: 1e-6, nm: 1e-9, in: 0.0254, ft: 0.3048 }),
);
const SECONDS = new Map(Object.entries({ s: 1, sec: 1, ms: 1e-3, us: 1e-6, min: 60, h: 3600 }));
const PIXEL = /^(px|pix|pixels?)$/;

export interface Conversion {
  /** What each position is multiplied by, and each velocity. */
  positions: number[];
  velocities: number[];
  isSI: boolean;
  warning?: string;
}

function plain(unit = ''): string {
  return unit
    .toLowerCase()
    .replace(/[µμ]/g, 'u')
    .replace(/[ .·]?s\^?(-1|⁻¹)$/, '/s')
    .replaceAll(' ', '');
}

/** The seconds in a unit of time, if it is one that we know. */
export function secondsIn(unit: string | undefined): number | undefined {
  return SECONDS.get(plain(unit));
}

/** Converts to metres and seconds if every unit is known, and otherwise converts nothing. */
export function conversionToSI(
  positions: Heading[],
  velocities: Heading[],
  calibration: Pick<ExportHeader, 'metresPerPixel' | 'secondsPerPair'> = {},
): Conversion {
  const metres = (unit: string, axis: number): number =>
    (PIXEL.test(unit) ? calibration.metresPerPixel?.[axis % 2] : METRES.get(unit)) ?? Number.NaN;
  const speed = ({ unit }: Heading, axis: number): number => {
    // A bare length is the displacement between the two images of a pair.
    const [length, time = 'frame'] = plain(unit).split('/');
    const seconds = time === 'frame' ? calibration.secondsPerPair : SECONDS.get(time);
    return metres(length, axis) / (seconds ?? Number.NaN);
  };
  const factors = {
    positions: positions.map(({ unit }, axis) => metres(plain(unit), axis)),
    velocities: velocities.map(speed),
  };
  if (Object.values(factors).flat().every(Number.isFinite)) return { ...factors, isSI: true };

  const stated = [...positions, ...velocities].filter(({ unit }) => unit);
  const listed = stated.map(({ name, unit }) => `${name} in ${unit}`).join(', ');
  return {
    positions: positions.map(() => 1),
    velocities: velocities.map(() => 1),
    isSI: false,
    warning: listed
      ? `The units (${listed}) do not all convert to SI, so none is converted.`
      : undefined,
  };
}
