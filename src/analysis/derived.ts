import { InputError } from '../errors.ts';
import { AXIS_NAMES, type Frame, VELOCITY_NAMES } from '../grid/frame.ts';
import { stencil } from '../grid/interpolation.ts';
import { streamFunction } from './stream-function.ts';

type Grid = Pick<Frame, 'coordinates' | 'periodic'>;

/**
 * The derivative of a field along an axis, on any spacing: sixth order, and fourth on the three
 * nodes nearest a wall, where a longer one-sided stencil would magnify a corner's singularity.
 */
export function derivative(grid: Grid, values: Float64Array, axis: number): Float64Array {
  const nodes = grid.coordinates[axis];
  const periodic = grid.periodic[axis];
  const stride = grid.coordinates.slice(0, axis).reduce((size, { length }) => size * length, 1);
  const stencils = Array.from(nodes, (x, i) => {
    const nearWall = !periodic && Math.min(i, nodes.length - 1 - i) < 3;
    return stencil(nodes, periodic, x, { points: nearWall ? 5 : 7, derivative: true });
  });

  const slopes = new Float64Array(values.length);
  for (let block = 0; block < values.length; block += stride * nodes.length) {
    for (let node = 0; node < nodes.length; node++) {
      const { indices, weights } = stencils[node];
      const target = block + node * stride;
      for (let k = 0; k < indices.length; k++) {
        const source = block + indices[k] * stride;
        // Differences, so that a uniform field has no slope at all rather than round-off.
        for (let i = 0; i < stride; i++) {
          slopes[target + i] += weights[k] * (values[source + i] - values[target + i]);
        }
      }
    }
  }
  return slopes;
}

function velocity(frame: Frame): Float64Array[] {
  return frame.coordinates.map((_, axis) => {
    const values = frame.fields[VELOCITY_NAMES[axis]];
    if (values) return values;
    throw new InputError(
      `This frame has no velocity component ${VELOCITY_NAMES[axis]}.`,
      `Use one of its fields: ${Object.keys(frame.fields).join(', ')}.`,
    );
  });
}

/** The derivative of velocity component i along axis j. */
function gradient(frame: Frame, i: number, j: number): Float64Array {
  return derivative(frame, velocity(frame)[i], j);
}

function magnitude(components: Float64Array[]): Float64Array {
  const sum = new Float64Array(components[0].length);
  for (const component of components) {
    for (let n = 0; n < sum.length; n++) sum[n] += component[n] * component[n];
  }
  for (let n = 0; n < sum.length; n++) sum[n] = Math.sqrt(sum[n]);
  return sum;
}

export function speed(frame: Frame): Float64Array {
  return magnitude(velocity(frame));
}

/** One component of the curl of the velocity. A 2D flow has only the default, dv/dx - du/dy. */
export function vorticity(frame: Frame, axis = 2): Float64Array {
  const [first, second] = [(axis + 1) % 3, (axis + 2) % 3];
  const curl = gradient(frame, second, first);
  const other = gradient(frame, first, second);
  for (let n = 0; n < curl.length; n++) curl[n] -= other[n];
  return curl;
}

export function divergence(frame: Frame): Float64Array {
  const [sum, ...terms] = frame.coordinates.map((_, axis) => gradient(frame, axis, axis));
  for (const term of terms) for (let n = 0; n < sum.length; n++) sum[n] += term[n];
  return sum;
}

/**
 * Hunt, Wray and Moin's Q = (|rotation|^2 - |strain|^2) / 2 = -(du_i/dx_j)(du_j/dx_i) / 2,
 * which is positive inside a vortex.
 */
function qCriterion(frame: Frame): Float64Array {
  const q = new Float64Array(velocity(frame)[0].length);
  for (let i = 0; i < frame.coordinates.length; i++) {
    for (let j = 0; j <= i; j++) {
      const forward = gradient(frame, i, j);
      const [backward, weight] = i === j ? [forward, 0.5] : [gradient(frame, j, i), 1];
      for (let n = 0; n < q.length; n++) q[n] -= weight * forward[n] * backward[n];
    }
  }
  return q;
}

type Recipes = Record<string, (frame: Frame) => Float64Array>;

const PLANE: Recipes = {
  speed,
  vorticity: (frame) => vorticity(frame),
  'stream-function': streamFunction,
  Q: qCriterion,
  divergence,
};

const SPACE: Recipes = {
  speed,
  vorticity: (frame) => magnitude(AXIS_NAMES.map((_, axis) => vorticity(frame, axis))),
  'vorticity-x': (frame) => vorticity(frame, 0),
  'vorticity-y': (frame) => vorticity(frame, 1),
  'vorticity-z': (frame) => vorticity(frame, 2),
  Q: qCriterion,
  divergence,
};

function recipesFor(frame: Frame): Recipes {
  const components = VELOCITY_NAMES.slice(0, frame.coordinates.length);
  if (!components.every((name) => name in frame.fields)) return {};
  return components.length === 2 ? PLANE : SPACE;
}

/** The names of all the fields that a frame stores or that can be derived from it. */
export function fieldNames(frame: Frame): string[] {
  return [...new Set([...Object.keys(recipesFor(frame)), ...Object.keys(frame.fields)])];
}

const ALIASES = new Map([
  ['pressure', 'p'],
  ['velocity', 'speed'],
  ['psi', 'streamfunction'],
  ['qcriterion', 'q'],
]);

/** The one of `fieldNames` that a user means: `pressure` for `p`, `q` for `Q`, and so on. */
export function resolveField(frame: Frame, name: string): string {
  const names = fieldNames(frame);
  const loose = (text: string): string => text.toLowerCase().replace(/[-_ ]/g, '');
  const found =
    names.find((each) => each === name) ??
    names.find((each) => loose(each) === loose(name)) ??
    names.find((each) => loose(each) === ALIASES.get(loose(name)));
  if (found) return found;
  throw new InputError(
    `This ${frame.coordinates.length}D flow has no field "${name}".`,
    `Use one of: ${names.map((each) => (each === 'p' ? 'pressure' : each)).join(', ')}.`,
  );
}

/** A stored or derived field of a frame, by name. In 3D, `vorticity` is the magnitude. */
export function deriveField(frame: Frame, name: string): Float64Array {
  const field = resolveField(frame, name);
  return Object.hasOwn(frame.fields, field) ? frame.fields[field] : recipesFor(frame)[field](frame);
}
