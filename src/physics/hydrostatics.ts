import type { Problem } from './problem.ts';
import { isOpen, type Scales, sidesOf } from './scales.ts';

/**
 * The part of the pressure that moves nothing: a constant, and the weight of the fluid at rest.
 * The solver's pressure is what remains, over the density, so neither costs it accuracy.
 */
export class Hydrostatics {
  /** The uniform acceleration that this pressure balances. A periodic axis can hold none. */
  readonly acceleration: number[];
  private readonly density: number;
  private readonly origin: number[];
  private readonly level: number;

  constructor(problem: Problem, scales: Scales) {
    const open = sidesOf(problem).filter(({ boundary }) => isOpen(boundary));
    const lift = (axis: number): number =>
      problem.scalars.reduce((sum, { buoyancy }, index) => {
        const { low, high } = scales.scalarSpans[index];
        return sum + ((buoyancy?.[axis] ?? 0) * (low + high)) / 2;
      }, 0);
    this.acceleration = problem.axes.map(({ periodic }, axis) =>
      periodic ? 0 : problem.gravity[axis] + (open.length === 0 ? lift(axis) : 0),
    );
    this.density = problem.fluid.density;

    const anchor = open.find(({ boundary }) => boundary.type === 'outflow') ?? open.at(-1);
    const box = anchor?.box ?? problem.axes.map(({ range }) => range);
    this.origin = box.map(([start, end]) => (start + end) / 2);
    const [x, y, z = 0] = this.origin;
    const level = anchor?.boundary.pressure?.at(x, y, z, 0) ?? 0;
    this.level = Number.isFinite(level) ? level : 0;
  }

  /** The physical pressure at a point, from the solver's. */
  toPhysical(pressure: number, x: number, y: number, z: number): number {
    const { acceleration: a, origin } = this;
    const head =
      a[0] * (x - origin[0]) + a[1] * (y - origin[1]) + (a.length > 2 ? a[2] * (z - origin[2]) : 0);
    return this.level + this.density * (pressure + head);
  }

  fromPhysical(pressure: number, x: number, y: number, z: number): number {
    return (pressure - this.toPhysical(0, x, y, z)) / this.density;
  }
}
