import { nodeVolumes } from '../../grid/quadrature.ts';
import { identity, transpose } from '../../linalg/dense/matrix.ts';
import type { Factors } from '../../optimize/factor/factors.ts';
import { nonnegativePolyadic } from '../../optimize/factor/polyadic.ts';
import { expandPolyadic, type Polyadic } from '../../optimize/factor/polyadic-model.ts';
import { modeProducts, type Tensor, unfold } from '../../optimize/factor/tensor.ts';
import { nonnegativeTucker, type Tucker } from '../../optimize/factor/tucker.ts';
import type { Result } from '../../optimize/result.ts';
import type { Snapshots } from '../series.ts';
import { bestOfStarts } from './starts.ts';

/** Tucker's shapes combine this many profiles along each axis, for each part. */
const PROFILES = 3;

function separable(tensor: Tensor, count: number, starts: number): Result<Factors> {
  const found = bestOfStarts<Polyadic>(
    starts,
    (options) => nonnegativePolyadic(tensor, count, { ...options, tolerance: 1e-8 }),
    [20, 500],
  );
  const { weights, factors } = found.solution;
  const shapes = expandPolyadic({ weights, factors: factors.with(0, identity(count)) });
  return { ...found, solution: { left: transpose(factors[0]), right: unfold(shapes, 0) } };
}

function tucker(tensor: Tensor, count: number, starts: number): Result<Factors> {
  const ranks = tensor.shape.map((size, mode) =>
    mode === 0 ? count : Math.min(size, PROFILES * count),
  );
  const found = bestOfStarts<Tucker>(
    starts,
    (options) => nonnegativeTucker(tensor, ranks, { ...options, tolerance: 1e-6 }),
    [30, 1000],
  );
  const { core, factors } = found.solution;
  return {
    ...found,
    solution: { left: factors[0], right: unfold(modeProducts(core, factors, 0), 0) },
  };
}

/** Amplitudes times shapes that are built from profiles along the axes. The data has no gaps. */
export function tensorParts(
  { grid, matrix }: Snapshots,
  model: 'separable' | 'tucker',
  count: number,
  starts: number,
): Result<Factors> {
  // Volumes are products of lengths, so weighting keeps a shape separable. Both ends of a periodic
  // axis need a weight here, since a profile is fitted at each.
  const roots = nodeVolumes({ ...grid, periodic: grid.periodic.map(() => false) }).map(Math.sqrt);
  const tensor = {
    shape: [matrix.rows, ...grid.coordinates.map((nodes) => nodes.length).reverse()],
    data: matrix.data.map((value, at) => value * roots[at % roots.length]),
  };
  const found = (model === 'tucker' ? tucker : separable)(tensor, count, starts);
  const { left, right } = found.solution;
  const data = right.data.map((value, at) => value / roots[at % roots.length]);
  return { ...found, solution: { left, right: { ...right, data } } };
}
