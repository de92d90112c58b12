import { axisNodes } from '../../../src/grid/axis.ts';
import type { Frame } from '../../../src/grid/frame.ts';
import { seededRandom } from '../../../src/linalg/random.ts';

export interface Wave {
  frequency: number;
  growthRate: number;
  amplitude: number;
}

export const WAVES: Wave[] = [
  { frequency: 0.7, growthRate: 0, amplitude: 1 },
  { frequency: 1.9, growthRate: -0.05, amplitude: 0.5 },
  { frequency: 3.1, growthRate: 0.04, amplitude: 0.2 },
];

type Formula = (x: number, y: number, time: number) => number;

/** Formulas on the unit square, which is periodic in x and clustered in y. */
export function framesOf(
  formulas: Record<string, Formula>,
  times: number[],
  cells: number = 16,
): Frame[] {
  const xs = axisNodes({ range: [0, 1], cells, periodic: true });
  const ys = axisNodes({ range: [0, 1], cells, periodic: false, cluster: { at: 'start' } });
  const sample = (formula: Formula, time: number): Float64Array =>
    new Float64Array(xs.length * ys.length).map((_, node) =>
      formula(xs[node % xs.length], ys[Math.floor(node / xs.length)], time),
    );
  return times.map((time) => ({
    time,
    coordinates: [xs, ys],
    periodic: [true, false],
    fields: Object.fromEntries(
      Object.entries(formulas).map(([name, formula]) => [name, sample(formula, time)]),
    ),
  }));
}

/** A shear flow with waves along x, the k-th of k wavelengths, in frames 0.1 apart. */
export function travellingWaves(
  waves: Wave[],
  { frames, noise = 0 }: { frames: number; noise?: number },
): Frame[] {
  const { normal } = seededRandom(1);
  const u: Formula = (x, y, time) =>
    waves.reduce(
      (sum, { frequency, growthRate, amplitude }, k) => {
        const angle = 2 * Math.PI * ((k + 1) * x - frequency * time);
        return sum + amplitude * Math.exp(growthRate * time) * Math.cos(angle);
      },
      y + noise * normal(),
    );
  return framesOf(
    { u, v: () => 0 },
    Array.from({ length: frames }, (_, k) => k / 10),
  );
}
