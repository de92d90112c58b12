import type { Phase, Problem } from '../problem.ts';

/** The step times the frequency below. An inviscid drop was stable at 2.5, and not at 3.5. */
const TURN = 2.2;

/**
 * The longest step for waves on an interface of some width, which carries none shorter than about
 * six widths. Their frequency is sqrt((sigma k^3 + g k d(rho)) / sum(rho)); viscosity slows the
 * capillary ones, down to a creeping rate of sigma k / (2 sum(mu)).
 */
export function interfaceWaveStep(
  { fluid, gravity }: Problem,
  phase: Phase,
  width: number,
): number {
  const wavenumber = 1 / width;
  const mass = fluid.density + phase.density;
  const weight = Math.hypot(...gravity) * Math.abs(fluid.density - phase.density);
  const stiffness = (phase.surfaceTension * wavenumber ** 3 + weight * wavenumber) / mass;
  const damping = ((fluid.viscosity + phase.viscosity) * wavenumber ** 2) / mass;
  if (stiffness === 0) return Infinity;
  return (TURN * (damping + Math.sqrt(damping ** 2 + 4 * stiffness))) / (2 * stiffness);
}
