import { InputError } from '../../errors.ts';
import type { Frame } from '../../grid/frame.ts';
import { stencil } from '../../grid/interpolation.ts';
import { nodeVolumes } from '../../grid/quadrature.ts';
import { seededRandom } from '../../linalg/random.ts';
import { addScaled } from '../../linalg/vector.ts';
import { vorticity } from '../derived.ts';
import type { FrameSeries } from '../series.ts';
import {
  type Equation,
  findEquation,
  requireTimes,
  robustWeights,
  type Sampled,
} from './equation.ts';
import type { SelectionOptions } from './select-terms.ts';
import { blur, DIFFUSION_TERM, fluidOnly, vorticityTerms } from './vorticity-terms.ts';

export interface VorticityEquation extends Equation {
  /** The kinematic viscosity, if diffusion is among the terms. */
  viscosity?: number;
  samples: number;
}

const MOST_INSTANTS = 12;
const MOST_SAMPLES = 20_000;
const BLUR_PASSES = 4;

/**
 * Finds the equation that the vorticity of a flow obeys. One frame is taken for a steady flow, and
 * advection along x then stands on the left in place of the rate of change.
 */
export function discoverVorticityEquation(
  source: FrameSeries,
  options: SelectionOptions = {},
): VorticityEquation {
  const isSteady = source.times.length === 1;
  if (!isSteady) requireTimes(source.times, 3, 'frames');
  const instants = isSteady ? [0] : chooseInstants(source.times.length);
  const blocks = instants.map((index) =>
    sampleTerms(source, index, MOST_SAMPLES / instants.length),
  );
  const [error, ...columns] = blocks[0].map(({ name }, k) => ({
    name,
    values: Float64Array.from(blocks.flatMap((block) => [...block[k].values])),
  }));
  const weights = robustWeights(error.values, columns[0].values);
  const [target, ...library] = columns.map(({ name, values }) => {
    return { name, values: values.map((value, i) => value * weights[i] ** 2) };
  });

  const equation = findEquation(target, library, options);
  const viscosity = equation.terms.find(({ name }) => name === DIFFUSION_TERM)?.coefficient;
  return { ...equation, viscosity, samples: target.values.length };
}

/** Spread over the frames whose time derivative is centred. */
function chooseInstants(frames: number): number[] {
  const margin = Math.min(3, Math.floor((frames - 1) / 2));
  const inner = frames - 2 * margin;
  const count = Math.min(MOST_INSTANTS, inner);
  return Array.from({ length: count }, (_, k) => margin + Math.floor(((k + 0.5) * inner) / count));
}

/** The roughness, the left side and the candidates at some nodes of one frame, weighted by volume. */
function sampleTerms(source: FrameSeries, index: number, most: number): Sampled[] {
  const frame = fluidOnly(source.frame(index));
  const rate = source.times.length > 1 ? [rateOfChange(source, index, frame)] : [];
  const raw = [...rate, ...vorticityTerms(frame)];
  const terms = [roughness(frame, raw), ...raw].map(({ name, values }) => {
    return { name, values: blur(frame, values, BLUR_PASSES) };
  });
  const volumes = nodeVolumes(frame);
  const usable = [...volumes.keys()].filter(
    (node) => volumes[node] > 0 && terms.every(({ values }) => Number.isFinite(values[node])),
  );
  const random = seededRandom(index);
  const nodes = usable.filter(() => random.uniform() * usable.length < most);
  return terms.map(({ name, values }) => {
    return {
      name,
      values: Float64Array.from(nodes, (node) => values[node] * Math.sqrt(volumes[node])),
    };
  });
}

function rateOfChange(source: FrameSeries, index: number, frame: Frame): Sampled {
  const { times } = source;
  const { indices, weights } = stencil(times, false, times[index], { points: 7, derivative: true });
  const values = new Float64Array(frame.fields.u.length);
  for (const [k, other] of indices.entries()) {
    const omega = vorticity(fluidOnly(source.frame(other)));
    if (omega.length !== values.length) {
      throw new InputError(
        `Frames ${index} and ${other} have different grids.`,
        'Give frames on one grid.',
      );
    }
    addScaled(values, weights[k], omega);
  }
  return { name: 'omega_t', values };
}

/** The grid-scale part of the highest derivative, which is large where the flow is not resolved. */
function roughness(frame: Frame, terms: Sampled[]): Sampled {
  const [{ values }] = terms.filter(({ name }) => name === DIFFUSION_TERM);
  const smooth = blur(frame, values, 1);
  return { name: 'roughness', values: values.map((value, node) => Math.abs(value - smooth[node])) };
}
