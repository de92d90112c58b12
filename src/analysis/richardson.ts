// Richardson extrapolation from three grids, with Roache's grid convergence index as the estimate
// of error. The grids need not be in a constant ratio.

export interface Extrapolation {
  /**
   * `monotone` values approach a limit at an order. `settled` ones agree to round-off and the
   * solver's tolerance. `irregular` ones oscillate or move apart, and give no limit.
   */
  trend: 'monotone' | 'settled' | 'irregular';
  order?: number;
  extrapolated?: number;
  /** An estimate of the error of the finest value. */
  uncertainty: number;
}

const SAFETY_FACTOR = 1.25;

/** An order observed above the schemes' own is luck, and must not shrink the estimate. */
const HIGHEST_TRUSTED_ORDER = 4;

const ORDERS = { lowest: 0.1, highest: 30 };

/** The p at which f = f0 + C h^p has this ratio of successive differences, if there is one. */
function solveOrder([coarse, middle, fine]: number[], ratio: number): number | undefined {
  const ratioAt = (p: number): number => ((coarse / middle) ** p - 1) / (1 - (fine / middle) ** p);
  let [low, high] = [ORDERS.lowest, ORDERS.highest];
  if (!(ratio > ratioAt(low))) return undefined;
  for (let halving = 0; halving < 60; halving++) {
    const p = (low + high) / 2;
    if (ratioAt(p) < ratio) low = p;
    else high = p;
  }
  return (low + high) / 2;
}

/**
 * The limit of the last three values, found at decreasing spacings. Differences under `noise`
 * count as none.
 */
export function extrapolate(spacings: number[], values: number[], noise = 0): Extrapolation {
  const [coarse, middle, fine] = values.slice(-3);
  const spread = Math.max(coarse, middle, fine) - Math.min(coarse, middle, fine);
  if (spread <= noise) return { trend: 'settled', extrapolated: fine, uncertainty: spread };

  const lastSpacings = spacings.slice(-3);
  const order = solveOrder(lastSpacings, (middle - coarse) / (fine - middle));
  if (order === undefined) return { trend: 'irregular', uncertainty: spread };

  const remainder = (p: number): number =>
    (fine - middle) / ((lastSpacings[1] / lastSpacings[2]) ** p - 1);
  return {
    trend: 'monotone',
    order,
    extrapolated: fine + remainder(order),
    uncertainty: SAFETY_FACTOR * Math.abs(remainder(Math.min(order, HIGHEST_TRUSTED_ORDER))),
  };
}
