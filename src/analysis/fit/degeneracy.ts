import { rowOf } from '../../linalg/dense/matrix.ts';
import { distance, dot, maxNorm } from '../../linalg/vector.ts';
import type { Misfit, Sensitivity } from './sensitivity.ts';

/** Parameters that can move together without changing any prediction. */
export interface Degeneracy {
  parameters: string[];
  /** The combinations of them that the data does fix, such as `mu / rho`. There may be none. */
  fixed: { formula: string; value: number }[];
}

const NEGLIGIBLE = 1e-3;
const TRIAL_MOVE = 0.2;

export function findDegeneracies(misfit: Misfit, here: Sensitivity): Degeneracy[] {
  const { x, directions, rank } = here;
  const flatParts = Array.from(x, (_, j) => rowOf(directions, j).subarray(rank));
  // The projector onto the flat directions does not depend on which basis was found for them.
  const projector = flatParts.map((a) => flatParts.map((b) => dot(a, b)));
  return coupledGroups(projector).map((group) => describe(misfit, here, projector, group));
}

function coupledGroups(projector: number[][]): number[][] {
  const left = new Set([...projector.keys()].filter((j) => projector[j][j] > NEGLIGIBLE ** 2));
  const groups: number[][] = [];
  for (const first of left) {
    const group = new Set([first]);
    for (const j of group) {
      left.delete(j);
      for (const k of left) if (Math.abs(projector[j][k]) > NEGLIGIBLE ** 2) group.add(k);
    }
    groups.push([...group].sort((a, b) => a - b));
  }
  return groups;
}

/** Names what is fixed as products or as sums, whichever the model holds to over a finite move. */
function describe(
  misfit: Misfit,
  here: Sensitivity,
  projector: number[][],
  group: number[],
): Degeneracy {
  const { names, positive } = misfit.model;
  const parameters = group.map((j) => names[j]);
  if (group.length === 1) return { parameters, fixed: [] };

  const all = misfit.parametersAt(here.x);
  const values = group.map((j) => all[j]);
  const units = group.map((j) => here.units[j] * (positive?.[j] ? all[j] : 1));
  const flat = Float64Array.from(group, (j, k) => (projector[group[0]][j] * units[k]) / values[k]);
  const driftUnder = (factor: (change: number) => number): number => {
    const moved = here.x.slice();
    for (const [k, j] of group.entries()) {
      const value = values[k] * factor((TRIAL_MOVE * flat[k]) / maxNorm(flat));
      moved[j] = positive?.[j] ? Math.log(value) : value;
    }
    return distance(misfit.residualAt(moved), here.residual);
  };
  // A ratio holds under both kinds of move, and reads best as a product.
  const noise = Math.sqrt(misfit.precision) * misfit.dataSize;
  const isProduct = driftUnder(Math.exp) < driftUnder((change) => 1 + change) + noise;

  const firm = echelonForm(group.map((j) => group.map((k) => Number(j === k) - projector[j][k])));
  const fixed = firm.map((row) => {
    const slopes = row.map((entry, k) => (entry * (isProduct ? values[k] : 1)) / units[k]);
    const lead = slopes.find((slope) => slope !== 0) ?? 1;
    const weights = slopes.map((slope) => Number((slope / lead).toPrecision(3)));
    return (isProduct ? product : sum)(parameters, weights, values);
  });
  return { parameters, fixed };
}

/** Gauss-Jordan elimination, which leaves as few parameters in each row as can be. */
function echelonForm(matrix: number[][]): number[][] {
  let rest = matrix;
  let done: number[][] = [];
  for (let column = 0; column < matrix.length && rest.length > 0; column++) {
    const size = (row: number[]): number => Math.abs(row[column]);
    const chosen = rest.reduce((best, row) => (size(row) > size(best) ? row : best));
    if (size(chosen) < NEGLIGIBLE) continue;
    const pivot = chosen.map((entry) => entry / chosen[column]);
    const clear = (row: number[]): number[] =>
      row.map((entry, k) => entry - row[column] * pivot[k]);
    rest = rest.filter((row) => row !== chosen).map(clear);
    done = [...done.map(clear), pivot];
  }
  return done.map((row) => row.map((entry) => (Math.abs(entry) < NEGLIGIBLE ? 0 : entry)));
}

type Combination = Degeneracy['fixed'][number];

function product(names: string[], powers: number[], values: number[]): Combination {
  const factors = powers.map((power, k) => {
    const raised = Math.abs(power) === 1 ? names[k] : `${names[k]}^${Math.abs(power)}`;
    return power === 0 ? '' : ` ${power > 0 ? '*' : '/'} ${raised}`;
  });
  const value = powers.reduce((total, power, k) => total * values[k] ** power, 1);
  return { formula: factors.join('').slice(' * '.length), value };
}

function sum(names: string[], weights: number[], values: number[]): Combination {
  const terms = weights.map((weight, k) => {
    const scaled = Math.abs(weight) === 1 ? names[k] : `${Math.abs(weight)}*${names[k]}`;
    return weight === 0 ? '' : ` ${weight > 0 ? '+' : '-'} ${scaled}`;
  });
  const value = weights.reduce((total, weight, k) => total + weight * values[k], 0);
  return { formula: terms.join('').slice(' + '.length), value };
}
