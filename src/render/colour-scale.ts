import { InputError } from '../errors.ts';
import type { Frame } from '../grid/frame.ts';
import { nodeVolumes, outerProduct } from '../grid/quadrature.ts';
import type { Range } from './axes.ts';
import type { ColourMap, ColourScale } from './colour-maps.ts';

/** The values that a field takes: all of them, and those that are worth the colours. */
export interface Spread {
  whole: Range;
  bulk: Range;
}

/** How near a corner a singularity is felt, as a fraction of the domain's shortest side. */
const CORNER_REACH = 0.06;

/** A gradient's colours cover this share of the volume in which it is not negligible. */
const GRADIENT_SHARE = 0.93;

const isGradient = (field: string): boolean => /^(vorticity(-[xyz])?|Q|divergence)$/.test(field);

export function extremes(values: Float64Array, weights?: Float64Array): Range {
  let [low, high] = [Infinity, -Infinity];
  for (let n = 0; n < values.length; n++) {
    if (weights?.[n] === 0 || !Number.isFinite(values[n])) continue;
    if (values[n] < low) low = values[n];
    if (values[n] > high) high = values[n];
  }
  return [low, high];
}

/** Node volumes, but zero inside bodies and near a corner (in 3D an edge) of the domain. */
function trustedVolumes(frame: Frame): Float64Array {
  const sides = frame.coordinates.map((nodes) => nodes[nodes.length - 1] - nodes[0]);
  const reach = CORNER_REACH * Math.min(...sides);
  // A factor of 2 for each wall that is near.
  const walls = outerProduct(
    frame.coordinates.map((nodes, axis) =>
      nodes.map((x) => {
        const distance = Math.min(x - nodes[0], nodes[0] + sides[axis] - x);
        return !frame.periodic[axis] && distance < reach ? 2 : 1;
      }),
    ),
  );
  const volumes = nodeVolumes(frame);
  const { solid } = frame.fields;
  for (let n = 0; n < volumes.length; n++) if (walls[n] > 2 || solid?.[n] > 0.5) volumes[n] = 0;
  return volumes;
}

/**
 * The magnitude that `GRADIENT_SHARE` of the active volume stays under, from a histogram of
 * logarithms. Quiet fluid is left out, or a small wake in a large domain would saturate.
 */
function bulkMagnitude(values: Float64Array, volumes: Float64Array, peak: number): number {
  const [bins, decades] = [128, 2.3];
  const histogram = new Float64Array(bins);
  for (let n = 0; n < values.length; n++) {
    const bin = Math.floor((-bins / decades) * Math.log10(Math.abs(values[n]) / peak));
    if (bin >= 0 && bin < bins) histogram[bin] += volumes[n];
  }
  let above = (1 - GRADIENT_SHARE) * histogram.reduce((sum, volume) => sum + volume, 0);
  let bin = 0;
  for (; bin < bins - 1 && histogram[bin] < above; bin++) above -= histogram[bin];
  return peak * 10 ** ((-bin * decades) / bins);
}

/** Finds the bulk of a field's values, which leaves out a corner's singularity and thin layers. */
export function spreadOf(frame: Frame, field: string, values: Float64Array): Spread {
  const whole = extremes(values);
  const volumes = trustedVolumes(frame);
  const [low, high] = extremes(values, volumes);
  if (!(high > low)) return { whole, bulk: whole };
  if (!isGradient(field)) return { whole, bulk: [low, high] };
  const limit = bulkMagnitude(values, volumes, Math.max(-low, high));
  return { whole, bulk: [Math.max(low, -limit), Math.min(high, limit)] };
}

/** The spread of several frames together. The most extreme tenth, such as a start, has no say. */
export function joinSpreads(spreads: Spread[]): Spread {
  const end = (kind: keyof Spread, side: number, skipped: number): number => {
    const sorted = Float64Array.from(spreads, (spread) => spread[kind][side]).sort();
    return sorted[side ? sorted.length - 1 - skipped : skipped];
  };
  const tenth = Math.floor(spreads.length / 10);
  return {
    whole: [end('whole', 0, 0), end('whole', 1, 0)],
    bulk: [end('bulk', 0, tenth), end('bulk', 1, tenth)],
  };
}

function automaticRange(field: string, { whole, bulk }: Spread): Range {
  if (field === 'phase') return [0, 1];
  // The true extreme is the better end, if it costs few colours.
  const slack = 0.4 * (bulk[1] - bulk[0]);
  const [low, high] = bulk.map((end, side) =>
    Math.abs(whole[side] - end) <= slack || !slack ? whole[side] : end,
  );
  const peak = Math.max(-low, high);
  if (!(peak > 0)) return field === 'speed' ? [0, 1] : [-1, 1];
  // A scalar that undershoots a little is not signed, but the weakest counter-eddy is worth seeing.
  const leastOtherSign = field === 'stream-function' ? 1e-3 : 0.02;
  if (Math.min(-low, high) > leastOtherSign * peak) return [-peak, peak];
  if (field === 'speed' && low < 0.1 * high) return [0, high];
  // The round-off of a uniform field would fill the picture with noise.
  if (high - low > (isGradient(field) ? 1e-6 : 1e-10) * peak) return [low, high];
  return [Math.min(0, 2 * low), Math.max(0, 2 * high)];
}

function automaticMap(field: string, [low, high]: Range): ColourMap {
  if (low === -high) return 'blue-red';
  if (field === 'phase') return 'blues';
  return isGradient(field) || /^(speed|stream-function|[uvwp])$/.test(field)
    ? 'viridis'
    : 'inferno';
}

/** The colours of a field. One that takes both signs gets a diverging map, centred on zero. */
export function colourScale(
  field: string,
  spread: Spread,
  chosen: { range?: Range; colours?: ColourMap } = {},
): ColourScale {
  const range = chosen.range ?? automaticRange(field, spread);
  const [low, high] = range;
  if (range.length !== 2 || !(low < high) || !Number.isFinite(high - low)) {
    throw new InputError(
      `${range.join(',')} is not a range of values.`,
      'Give the lower end and then the higher, such as -5,5.',
      { key: 'range' },
    );
  }
  const slack = 0.01 * (high - low);
  return {
    map: chosen.colours ?? automaticMap(field, range),
    range,
    exceeded: [spread.whole[0] < low - slack, spread.whole[1] > high + slack],
  };
}
