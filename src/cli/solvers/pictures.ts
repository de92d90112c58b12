import { chartPng, type Series } from '../../render/chart.ts';
import type { Trial } from '../../run/solvers/compare.ts';
import type { NamedSpectrum } from '../../run/solvers/spectra.ts';

/** The colours of a chart. Later series repeat them, dashed. */
const COLOURS = 7;

export function drawComparison(
  trials: Trial[],
  spectra: NamedSpectrum[],
): Record<string, Uint8Array> {
  const pictures: Record<string, Uint8Array> = {};
  const drawn = trials.filter(({ history }) => history.length > 1);
  if (drawn.length > 0) pictures['solvers-convergence.png'] = drawConvergence(drawn);
  for (const spectrum of spectra) {
    const { preconditioner } = spectrum;
    pictures[preconditioner ? `spectrum-${preconditioner}.png` : 'spectrum.png'] =
      drawSpectrum(spectrum);
  }
  return pictures;
}

function drawConvergence(trials: Trial[]): Uint8Array {
  const series = trials.map(({ name, history }, index): Series => {
    const style = index < COLOURS ? 'line' : 'dashed';
    // An exact solution must still show, and one that diverges must not flatten the others.
    const y = history.map((residual) => (residual > 1e4 ? Number.NaN : Math.max(residual, 1e-16)));
    return { name, x: [...history.keys()], y, style, colour: index % COLOURS };
  });
  return chartPng({
    title: 'Convergence',
    x: { label: 'iterations', log: true },
    y: { label: '|b - A x| / |b|', log: true },
    series,
    width: 1000,
  });
}

function drawSpectrum({ preconditioner, real, imaginary }: NamedSpectrum): Uint8Array {
  // Rounding gives a real spectrum imaginary parts, which must not fill the picture.
  const reach = 1.05 * Math.max(...imaginary, 0.05 * Math.max(...real.map(Math.abs)));
  return chartPng({
    title: preconditioner ? `Eigenvalues with ${preconditioner}` : 'Eigenvalues of the matrix',
    x: { label: 'real part' },
    y: { label: 'imaginary part', range: [-reach, reach] },
    series: [{ x: real, y: imaginary, style: 'points' }],
    width: 640,
  });
}
