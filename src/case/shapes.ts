// Shapes for regions. Each is the signed distance to its surface, negative inside, so `min` joins
// two, `max` intersects them, and subtracting a number rounds one off. Angles are in degrees and
// turn clockwise, which makes them angles of attack in a stream along x.
import { InputError } from '../errors.ts';
import { polygonDistance, type Vertex } from './polygon.ts';

type Outline = (x: number, y: number) => number;

/** A point's coordinates along the axes of a shape that has been turned. */
function turned(x: number, y: number, degrees: number): [number, number] {
  if (degrees === 0) return [x, y];
  const angle = (degrees * Math.PI) / 180;
  return [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
}

/** The distance to an outline that is scaled and turned about its origin, which is at (0, 0). */
export function placed(
  outline: Outline,
  x: number,
  y: number,
  scale: number,
  degrees: number,
): number {
  return scale * outline(...turned(x / scale, y / scale, degrees));
}

export function circle(x: number, y: number, atX: number, atY: number, radius: number): number {
  return Math.hypot(x - atX, y - atY) - radius;
}

export function sphere(...[x, y, z, atX, atY, atZ, radius]: number[]): number {
  return Math.hypot(x - atX, y - atY, z - atZ) - radius;
}

/** From how far a point lies beyond each pair of faces. */
function beyondFaces(...excess: number[]): number {
  const largest = Math.max(...excess);
  return largest > 0 ? Math.hypot(...excess.map((part) => Math.max(part, 0))) : largest;
}

export function rectangle(...[x, y, atX, atY, width, height, angle = 0]: number[]): number {
  const [along, across] = turned(x - atX, y - atY, angle);
  return beyondFaces(Math.abs(along) - width / 2, Math.abs(across) - height / 2);
}

/** The box is turned about z, then about its own y, then about its own x. */
export function cuboid(...values: number[]): number {
  const [x, y, z, atX, atY, atZ, width, height, depth, aboutZ = 0, aboutY = 0, aboutX = 0] = values;
  let [along, across, out] = [x - atX, y - atY, z - atZ];
  [along, across] = turned(along, across, aboutZ);
  [out, along] = turned(out, along, aboutY);
  [across, out] = turned(across, out, aboutX);
  return beyondFaces(
    Math.abs(along) - width / 2,
    Math.abs(across) - height / 2,
    Math.abs(out) - depth / 2,
  );
}

/** Edges on each side of an aerofoil. They lie within 1e-5 chords of the curve. */
const STATIONS = 256;

/** Jacobs, Ward and Pinkerton (1933), with the last coefficient that closes the trailing edge. */
function nacaVertices(code: number): Vertex[] {
  const camber = Math.floor(code / 1000) / 100;
  const crest = (Math.floor(code / 100) % 10) / 10;
  const thickness = (code % 100) / 100;
  if (!Number.isInteger(code) || code > 9999 || !(thickness > 0) || (camber > 0 && crest === 0)) {
    throw new InputError(
      `${code} is not a four-digit NACA section.`,
      'Give the camber, its position and the thickness, as in naca(2412, 0, 0, 1).',
    );
  }
  return Array.from({ length: 2 * STATIONS }, (_, station) => {
    const x = (1 + Math.cos((Math.PI * station) / STATIONS)) / 2;
    const series = 0.2969 * Math.sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - 0.1036 * x)));
    const offset = (station < STATIONS ? 5 : -5) * thickness * series;
    const bend = camber / (x < crest ? crest : 1 - crest) ** 2;
    const slope = Math.atan(2 * bend * (crest - x));
    return [
      x - offset * Math.sin(slope),
      camber - bend * (x - crest) ** 2 + offset * Math.cos(slope),
    ];
  });
}

const sections = new Map<number, Outline>();

/** A four-digit section with its leading edge at a point. */
export function naca(...[x, y, code, atX, atY, chord, angle = 0]: number[]): number {
  const outline = sections.get(code) ?? polygonDistance(nacaVertices(code));
  sections.set(code, outline);
  return chord > 0 ? placed(outline, x - atX, y - atY, chord, angle) : Number.NaN;
}
