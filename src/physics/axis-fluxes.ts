import { type Grid, gapAfter } from '../grid/grid.ts';
import { convectionScheme, type SchemeName } from '../schemes/convection.ts';
import { diffusionScheme, localDiffusionScheme } from '../schemes/diffusion.ts';
import { Intake } from '../schemes/intake.ts';
import { LineOperators } from '../schemes/line-operator.ts';
import { type Batch, type Bundle, type Lines, SPARE_ROWS } from '../schemes/lines.ts';
import { CutFaces } from './bodies/cut-faces.ts';
import type { ImmersedBodies } from './bodies/immersed.ts';
import type { Medium } from './phase/medium.ts';

/** The viscous speed of a face, which tempers the dissipation of mass, is this times nu / gap. */
export const VISCOUS_REACH = 2;

/** Convection, pressure and diffusion along one axis, for all the unknowns at once. */
export class AxisFluxes {
  /** Byte offsets of the unknowns in a vector, in the order of a bundle's columns. */
  private readonly offsets: number[];
  private readonly upwind: boolean;
  private readonly depth: number;
  /** Those that read the splitting, then on a mapped axis the second one of diffusion. */
  private readonly operators: LineOperators[];
  private readonly intake: Intake;
  private readonly nodes: Bundle;
  private readonly central: Bundle;
  private readonly parts: [Bundle, Bundle];
  private readonly corrections: [Bundle, Bundle];
  /** The diffusive jumps, then the result of each diffusion operator. */
  private readonly diffusive: Bundle[];
  /** The address of the splitting's description. */
  private readonly splitting: number;
  private readonly extraSpeeds: Float64Array;
  private readonly cuts?: CutFaces;
  private readonly faces?: Record<'balanced' | 'mobility' | 'jumps', Bundle>;

  /** `diffusivities` has one entry for each unknown: p, the velocities, then the scalars. */
  constructor(
    private readonly lines: Lines,
    grid: Grid,
    private readonly index: number,
    scheme: SchemeName,
    diffusivities: number[],
    private readonly viscosity: number,
    private readonly medium?: Medium,
    immersed?: ImmersedBodies,
  ) {
    const { arena, axis } = lines;
    const count = diffusivities.length;
    const order = [
      0,
      index + 1,
      ...[...diffusivities.keys()].filter((unknown) => unknown > 0 && unknown !== index + 1),
    ];
    const convection = convectionScheme(scheme, axis);
    const { first, second, upwind, depth } = convection;
    this.offsets = order.map((unknown) => 8 * unknown * grid.stride);
    this.upwind = upwind === 1;
    this.depth = depth;
    const diffuses = diffusivities.some((diffusivity) => diffusivity > 0);
    const diffusion = immersed ? localDiffusionScheme(axis) : diffuses ? diffusionScheme(axis) : [];
    this.nodes = lines.bundle(count);
    this.central = lines.bundle(count);
    this.parts = [lines.bundle(count), lines.bundle(count)];
    this.corrections = [lines.bundle(count), lines.bundle(count)];
    this.diffusive = Array.from({ length: diffusion.length + 1 }, () => lines.bundle(count));
    const applications = [
      ...[first, second].map((operator, part) => ({
        operator,
        input: this.parts[part],
        output: this.corrections[part],
      })),
      ...diffusion.map((operator, stage) => ({
        operator,
        input: this.diffusive[stage],
        output: this.diffusive[stage + 1],
        skipped: 1,
      })),
    ];
    this.operators = [applications.slice(0, 3), applications.slice(3)]
      .filter((together) => together.length > 0)
      .map((together) => new LineOperators(lines, together));

    if (immersed) {
      const bundles = [
        this.nodes,
        this.central,
        ...this.parts,
        ...this.corrections,
        this.diffusive[0],
      ];
      const transport = { scheme: convection, bundles, order, diffusivities, viscosity, medium };
      this.cuts = new CutFaces(lines, grid, index, immersed.surfaces, transport);
      immersed.cuts.push(this.cuts);
    }

    this.extraSpeeds = arena.doubles(axis.owned + 2 * SPARE_ROWS);
    this.setLeastRate(0, 0);
    if (medium)
      this.faces = { balanced: lines.bundle(1), mobility: lines.bundle(1), jumps: lines.bundle(1) };
    const weighting = this.faces ? [this.faces.balanced, this.faces.mobility] : [];
    this.intake = new Intake(lines, [this.nodes, ...weighting], depth);
    const written = [this.central, ...this.parts, this.diffusive[0]];
    this.splitting = arena.describe(
      [],
      [
        this.nodes.address,
        ...written.map(({ address }) => address - this.nodes.address),
        this.nodes.pitch,
        lines.width,
        arena.copyOf(order.map((unknown) => diffusivities[unknown])),
        this.extraSpeeds.subarray(SPARE_ROWS),
        this.faces?.jumps.address ?? 0,
        (1 + grid.dimensions) * lines.width,
      ],
    );
  }

  /** Weakens the dissipation of mass on faces that sound crosses at less than this rate. */
  setLeastRate(rate: number, sound: number): void {
    const { extraSpeeds, viscosity } = this;
    const { axis } = this.lines;
    for (let row = 0; row < extraSpeeds.length; row++) {
      const gap = gapAfter(axis, axis.first + row - SPARE_ROWS);
      extraSpeeds[row] = Math.max((VISCOUS_REACH * viscosity) / gap, rate * gap - sound);
    }
  }

  /** Adds the derivative of the flux along this axis, and may tell a medium its faces' velocities. */
  addTo(result: Float64Array, state: Float64Array, beta: number, recording: boolean): void {
    const { lines, medium, index, offsets, parts } = this;
    const fields = offsets.map((offset) => state.byteOffset + offset);
    if (medium)
      fields.push(medium.balanced[index].byteOffset, medium.faceMobility[index].byteOffset);
    this.intake.open(fields);
    const faceVelocity = recording ? medium?.faceVelocity[index].fill(0) : undefined;
    for (const batch of lines.batches) {
      this.differentiate(batch, beta);
      for (let column = 0; column < offsets.length; column++)
        lines.scatter(parts[0], column, result.byteOffset + offsets[column], batch);
      if (faceVelocity) this.recordMassFlux(faceVelocity, batch);
    }
    this.cuts?.restarts.subtractFrom(result, faceVelocity);
  }

  /** Leaves the derivative in the first of `parts`. */
  private differentiate(batch: Batch, beta: number): void {
    const { lines, nodes, depth, faces, parts, corrections, diffusive } = this;
    this.intake.load(batch);
    if (faces) lines.weightedDifference(faces.jumps, nodes, depth, faces.mobility, faces.balanced);
    lines.arena.kernels.splitFluxes(
      this.splitting,
      lines.firstFace(depth),
      lines.faceCount(depth),
      beta,
      this.upwind,
    );

    this.cuts?.close(batch);
    for (const together of this.operators) together.apply();
    this.cuts?.clear(batch);

    const viscous = diffusive[diffusive.length - 1];
    lines.balance(parts[0], 1, this.central, corrections[0], corrections[1], viscous);
  }

  private recordMassFlux(faceVelocity: Float64Array, batch: Batch): void {
    const { lines, nodes } = this;
    const [flux, other] = this.corrections;
    const faces = lines.faceCount(1) + lines.firstFace(1);
    lines.arena.kernels.massFlux(
      flux.address,
      other.address,
      this.central.address,
      nodes.address + lines.width,
      nodes.pitch,
      lines.width,
      faces,
    );
    lines.scatter(flux, 0, faceVelocity.byteOffset, batch);
  }
}
