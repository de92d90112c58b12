import { boundPhase, changeMetric } from '../../../src/analysis/clean/bounded-phase.ts';
import { Lattice } from '../../../src/analysis/clean/lattice.ts';
import type { Frame } from '../../../src/grid/frame.ts';
import { cg } from '../../../src/linalg/iterative/cg.ts';
import { buildSparse } from '../../../src/linalg/sparse.ts';
import type { SparseMatrix } from '../../../src/linalg/types.ts';
import { dot } from '../../../src/linalg/vector.ts';
import { solveKKT } from '../../../src/optimize/complementarity/kkt.ts';
import type { Row } from '../row.ts';
import { claimsOf, ifConverged, largestDifference } from './claims.ts';

const { atMost } = claimsOf('Qi 2003');

const CELLS = 14;
const NODES = Float64Array.from({ length: CELLS + 1 }, (_, i) => i / CELLS);

const clip = (value: number): number => Math.min(1, Math.max(0, value));

function frameOf(phase: Float64Array): Frame {
  return { time: 0, coordinates: [NODES, NODES], periodic: [false, false], fields: { phase } };
}

const RIPPLED_DROP = new Float64Array(NODES.length ** 2).map((_, node) => {
  const [x, y] = [NODES[node % NODES.length], NODES[Math.floor(node / NODES.length)]];
  const drop = (1 - Math.tanh(20 * (Math.hypot(x - 0.5, y - 0.5) - 0.3))) / 2;
  return drop + 0.05 * Math.sin(17 * x) * Math.cos(13 * y);
});

export function plantedPhase(): Row[] {
  return [plainDistance(), ...smoothDistance()];
}

/** Without differences in the distance, the nearest field is a clipped shift. */
function plainDistance(): Row {
  const size = RIPPLED_DROP.length;
  const excess = (x: Float64Array): number =>
    x.reduce((sum, value, i) => sum + value - RIPPLED_DROP[i], 0);
  const shifted = (shift: number): Float64Array => RIPPLED_DROP.map((value) => clip(value + shift));
  let shift = 0;
  for (let step = 0.5; step > 1e-15; step /= 2) shift -= step * Math.sign(excess(shifted(shift)));

  const entries = (
    rows: number,
    count: number,
    entry: (k: number) => [number, number],
  ): SparseMatrix =>
    buildSparse(rows, size, (add) => {
      for (let k = 0; k < count; k++) add(entry(k)[0], k % size, entry(k)[1]);
    });
  const result = solveKKT(
    {
      field: {
        size,
        evaluate: (x, values) => values.set(x.map((value, i) => value - RIPPLED_DROP[i])),
        jacobian: () => entries(size, size, (k) => [k, 1]),
      },
      equalities: {
        size: 1,
        evaluate: (x, values) => values.set([excess(x) / CELLS]),
        jacobian: () => entries(1, size, () => [0, 1 / CELLS]),
      },
      inequalities: {
        size: 2 * size,
        evaluate: (x, values) =>
          values.set([...x.map((value) => -value), ...x.map((value) => value - 1)]),
        jacobian: () => entries(2 * size, 2 * size, (k) => [k, k < size ? -1 : 1]),
      },
    },
    RIPPLED_DROP,
    { multipliers: { inequalities: new Float64Array(2 * size).fill(1) } },
  );
  const error = ifConverged(result, largestDifference(result.solution, shifted(shift)));
  return atMost('Planted phase in L2: error against a clipped shift', error, 1e-5);
}

/** The answer and its multipliers are chosen, and the data follows from the KKT conditions. */
function smoothDistance(): Row[] {
  const answer = RIPPLED_DROP.map(clip);
  const lattice = new Lattice(frameOf(answer));
  const { volumes } = lattice;
  const multipliers = RIPPLED_DROP.map((value, i) => 3 * (value - answer[i]));
  const mean = dot(multipliers, volumes) / lattice.size;
  const force = multipliers.map((value, i) => volumes[i] * (value - mean));
  const change = cg(changeMetric(lattice, 1), force, { tolerance: 1e-13 }).solution;
  const given = answer.map((value, i) => value + change[i]);

  const found = boundPhase(frameOf(given));
  const volumeError = Math.abs(dot(found.phase, volumes) / dot(given, volumes) - 1);
  return [
    atMost('Planted phase in H1: error of the field', largestDifference(found.phase, answer), 1e-5),
    atMost(
      'Planted phase in H1: error of the multipliers',
      largestDifference(found.multipliers, multipliers),
      1e-5,
    ),
    atMost('Planted phase in H1: relative change of volume', volumeError, 1e-12),
  ];
}
