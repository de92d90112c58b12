import type { CleanedVelocity } from '../../analysis/clean/velocity.ts';
import { speed } from '../../analysis/derived.ts';
import type { Frame } from '../../grid/frame.ts';
import { maxNorm } from '../../linalg/vector.ts';
import { chartPng } from '../../render/chart.ts';
import { picturePng } from '../../render/picture.ts';

export function drawCleaning(
  given: Frame,
  cleaned: Frame,
  velocity: CleanedVelocity | undefined,
): Record<string, Uint8Array> {
  const pictures: Record<string, Uint8Array> = {};
  if (cleaned.fields.phase) {
    pictures['phase.png'] = picturePng(cleaned, { field: 'phase', title: 'Bounded phase' });
  }
  if (!velocity) return pictures;

  const shared = { field: 'speed', range: [0, maxNorm(speed(cleaned)) || 1] as [number, number] };
  pictures['measured.png'] = picturePng(given, {
    ...shared,
    title: 'As given',
    streamlines: false,
  });
  pictures['clean.png'] = picturePng(cleaned, { ...shared, title: 'Cleaned' });
  if (cleaned.fields.p)
    pictures['pressure.png'] = picturePng(cleaned, { field: 'p', title: 'Pressure' });

  const { tradeOff, smoothing } = velocity;
  pictures['trade-off.png'] = chartPng({
    title: 'Misfit against roughness',
    x: { label: 'misfit (rms)' },
    y: { label: 'roughness (rms)', log: true },
    series: [
      {
        name: 'best possible',
        x: tradeOff.map(({ misfit }) => misfit),
        y: tradeOff.map(({ roughness }) => roughness),
      },
      { name: 'chosen', x: [smoothing.misfit], y: [smoothing.roughness], style: 'points' },
    ],
  });
  return pictures;
}
