/** A share for people, to three digits. */
export function formatPercent(share: number): string {
  const percent = 100 * share;
  const isTiny = percent > 0 && percent < 1e-3;
  return `${isTiny ? percent.toExponential(1) : Number(percent.toPrecision(3))}%`;
}
