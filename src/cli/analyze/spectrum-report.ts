import { formatPercent } from '../../analysis/percent.ts';
import { findPeaks, type Spectrum, type SpectrumOptions } from '../../analysis/spectrum/peaks.ts';
import { fitSharedPeaks, type SharedPeak } from '../../analysis/spectrum/shared-peaks.ts';
import { InputError } from '../../errors.ts';
import { maxNorm } from '../../linalg/vector.ts';
import { formatNumber } from '../table.ts';
import type { Report, Table } from './report.ts';
import { type NamedSignal, readSignals } from './signals.ts';

export interface SpectrumFlags extends Omit<SpectrumOptions, 'skipStartUp'> {
  signal?: string;
  interval?: number;
}

type NamedSpectrum = Spectrum & { name: string };

export function spectrumReport(inputs: string[], flags: SpectrumFlags): Report {
  const signals = readSignals(inputs, flags.signal, flags.interval);
  const { column } = signals[0];
  const spectra = signals.map((signal) => analyse(signal, flags));
  const common = {
    files: { 'peaks.csv': peakTable(spectra), 'spectrum.csv': curveTable(spectra) },
    pictures: async () => ({ 'spectrum.png': await draw(column, spectra) }),
  };
  const figures = spectra.map(({ name, from, to, samples, peaks, unexplained }) => {
    return { name, from, to, samples, peaks, unexplained };
  });

  if (spectra.length === 1) {
    const [{ samples, from, to, peaks, unexplained, warnings }] = spectra;
    const text = [
      `${samples} samples of ${column} from time ${formatNumber(from)} to ${formatNumber(to)}.`,
      {
        header: ['peak', 'frequency', 'period', 'amplitude', 'growth rate'],
        rows: peaks.map(({ frequency, amplitude, growthRate }, k) => [
          k + 1,
          frequency,
          1 / frequency,
          amplitude,
          formatNumber(growthRate, 4),
        ]),
      },
      `The fit leaves ${formatPercent(unexplained)} of the signal's fluctuation.`,
    ];
    return { ...common, json: { signal: column, ...figures[0] }, text, warnings };
  }

  const { peaks: shared, status } = fitSharedPeaks(spectra, flags.count);
  const warnings = spectra.flatMap(({ name, warnings }) =>
    warnings.map((warning) => `${name}: ${warning}`),
  );
  if (status !== 'converged') warnings.push(`The fit of the shared peaks ended as ${status}.`);
  const strongest: Table = {
    title: `The strongest peak of ${column}`,
    header: ['input', 'frequency', 'amplitude', 'growth rate'],
    rows: spectra.map(({ name, peaks: [peak] }) => [
      name,
      peak?.frequency,
      peak?.amplitude,
      peak && formatNumber(peak.growthRate, 4),
    ]),
  };
  const sharedPeaks = sharedTable(shared, spectra);
  const rounded = sharedPeaks.rows.map((row) => row.map((cell) => formatNumber(Number(cell), 4)));
  return {
    ...common,
    json: { signal: column, inputs: figures, shared },
    text: [strongest, { ...sharedPeaks, rows: rounded }],
    warnings,
    files: { ...common.files, 'shared.csv': sharedPeaks },
  };
}

function analyse(signal: NamedSignal, flags: SpectrumFlags): NamedSpectrum {
  try {
    return { name: signal.name, ...findPeaks(signal, { ...flags, skipStartUp: signal.isRun }) };
  } catch (error) {
    throw error instanceof InputError ? error.at({ file: signal.path, key: signal.column }) : error;
  }
}

function peakTable(spectra: NamedSpectrum[]): Table {
  return {
    header: ['input', 'frequency', 'amplitude', 'growthRate', 'phase'],
    rows: spectra.flatMap(({ name, peaks }) =>
      peaks.map((peak) => [name, peak.frequency, peak.amplitude, peak.growthRate, peak.phase]),
    ),
  };
}

function curveTable(spectra: NamedSpectrum[]): Table {
  return {
    header: ['input', 'frequency', 'amplitude'],
    rows: spectra.flatMap(({ name, frequencies, amplitudes }) =>
      Array.from(frequencies, (frequency, k) => [name, frequency, amplitudes[k]]),
    ),
  };
}

function sharedTable(peaks: SharedPeak[], spectra: NamedSpectrum[]): Table {
  return {
    title: 'Bell curves shared by the spectra, with their height in each',
    header: ['frequency', 'width', ...spectra.map(({ name }) => name)],
    rows: peaks.map(({ frequency, width, heights }) => [frequency, width, ...heights]),
  };
}

async function draw(column: string, spectra: NamedSpectrum[]): Promise<Uint8Array> {
  const { chartPng } = await import('../../render/chart.ts');
  const peaks = spectra.flatMap((spectrum) => spectrum.peaks);
  const reach = peaks.length > 0 ? 2 * Math.max(...peaks.map((peak) => peak.frequency)) : Infinity;
  const curves = spectra.map(({ name, frequencies, amplitudes }) => {
    const x = frequencies.filter((frequency) => frequency <= reach);
    const floor = 1e-6 * maxNorm(amplitudes);
    return { name, x, y: x.map((_, k) => Math.max(floor, amplitudes[k])) };
  });
  const marks = {
    name: 'peaks',
    x: peaks.map((peak) => peak.frequency),
    y: peaks.map((peak) => peak.amplitude),
    style: 'points',
  } as const;
  return chartPng({
    title: `Spectrum of ${column}`,
    x: { label: 'frequency' },
    y: { label: 'amplitude', log: true },
    series: peaks.length > 0 ? [...curves, marks] : curves,
  });
}
