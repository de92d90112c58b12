import { type Grid, gapAfter } from '../grid/grid.ts';
import { convectionScheme, type SchemeName } from '../schemes/convection.ts';
import { diffusionScheme } from '../schemes/diffusion.ts';
import { LineOperator } from '../schemes/line-operator.ts';
import { type Bundle, type Lines, SPARE_ROWS } from '../schemes/lines.ts';

/** The viscous speed of a face, which tempers the dissipation of mass, is this times nu / gap. */
export const VISCOUS_REACH = 2;

/** Convection, pressure and diffusion along one axis, for all the unknowns at once. */
export class AxisFluxes {
  /** Byte offsets of the unknowns in a vector, in the order of a bundle's columns. */
  private readonly offsets: number[];
  private readonly upwind: number;
  private readonly depth: number;
  private readonly convection: [LineOperator, LineOperator];
  private readonly diffusion: LineOperator[];
  private readonly nodes: Bundle;
  private readonly central: Bundle;
  private readonly parts: [Bundle, Bundle];
  private readonly corrections: [Bundle, Bundle];
  /** The diffusive jumps, then the result of each diffusion operator. */
  private readonly diffusive: Bundle[];
  private readonly splitting: Int32Array;

  /** `diffusivities` has one entry for each unknown: p, the velocities, then the scalars. */
  constructor(
    private readonly lines: Lines,
    grid: Grid,
    index: number,
    scheme: SchemeName,
    diffusivities: number[],
  ) {
    const { arena, axis } = lines;
    const count = diffusivities.length;
    const order = [
      0,
      index + 1,
      ...[...diffusivities.keys()].filter((unknown) => unknown > 0 && unknown !== index + 1),
    ];
    const { first, second, upwind, depth } = convectionScheme(scheme, axis);
    this.offsets = order.map((unknown) => 8 * unknown * grid.stride);
    this.upwind = upwind;
    this.depth = depth;
    this.convection = [
      new LineOperator(lines, first, count),
      new LineOperator(lines, second, count),
    ];
    this.diffusion = diffusionScheme(axis).map(
      (operator) => new LineOperator(lines, operator, count - 1),
    );
    this.nodes = lines.bundle(count);
    this.central = lines.bundle(count);
    this.parts = [lines.bundle(count), lines.bundle(count)];
    this.corrections = [lines.bundle(count), lines.bundle(count)];
    this.diffusive = Array.from({ length: this.diffusion.length + 1 }, () => lines.bundle(count));

    const viscousSpeeds = arena.doubles(axis.owned + 2 * SPARE_ROWS);
    for (let row = 0; row < viscousSpeeds.length; row++) {
      viscousSpeeds[row] =
        (VISCOUS_REACH * diffusivities[1]) / gapAfter(axis, axis.first + row - SPARE_ROWS);
    }
    this.splitting = arena.integers(9);
    this.splitting.set([
      ...[this.nodes, this.central, ...this.parts, this.diffusive[0]].map(
        (bundle) => bundle.address,
      ),
      this.nodes.pitch,
      lines.width,
      arena.copyOf(order.map((unknown) => diffusivities[unknown])).byteOffset,
      viscousSpeeds.byteOffset + 8 * SPARE_ROWS,
    ]);
  }

  /** Adds the derivative of the flux along this axis to `result`. */
  addTo(result: Float64Array, state: Float64Array, beta: number): void {
    const { lines, nodes, offsets, depth, convection, parts, corrections, diffusion, diffusive } =
      this;
    const firstFace = lines.firstFace(depth);
    const faces = lines.faceCount(depth);
    for (const batch of lines.batches) {
      for (let column = 0; column < offsets.length; column++) {
        lines.gather(nodes, column, state.byteOffset + offsets[column], batch);
      }
      lines.extend(nodes, depth);
      lines.arena.kernels.splitFluxes(
        this.splitting.byteOffset,
        firstFace,
        faces,
        beta,
        this.upwind,
      );

      convection[0].apply(parts[0], corrections[0]);
      convection[1].apply(parts[1], corrections[1]);
      for (let stage = 0; stage < diffusion.length; stage++) {
        diffusion[stage].apply(diffusive[stage], diffusive[stage + 1]);
      }

      lines.balance(
        nodes,
        1,
        this.central,
        corrections[0],
        corrections[1],
        diffusive[diffusion.length],
      );
      for (let column = 0; column < offsets.length; column++) {
        lines.scatter(nodes, column, result.byteOffset + offsets[column], batch);
      }
    }
  }
}
