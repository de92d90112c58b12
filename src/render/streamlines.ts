import type { Polyline } from './drawing/marks.ts';

/** A velocity at the centres of pixels, row by row from the top, with `down` positive downwards. */
export interface PixelFlow {
  width: number;
  height: number;
  across: Float64Array;
  down: Float64Array;
}

export interface Spacing {
  /** A new line starts wherever no other is this near, in pixels. */
  gap: number;
  /** A line ends when it comes this near another. */
  closest: number;
}

type Point = readonly [number, number];

/** Fluid slower than this part of the fastest is at rest, and its direction is round-off. */
const AT_REST = 1e-6;

/** The fewest steps in a line that is worth drawing. A step is a tenth of the gap. */
const SHORTEST = { roundEddy: 10, elsewhere: 25 };

/** Points sorted into square cells, to tell quickly whether any lies near a place. */
class Occupancy {
  private readonly cells = new Map<number, number[]>();

  constructor(private readonly size: number) {}

  add(x: number, y: number, mark = 0): void {
    const key = Math.floor(x / this.size) + 2 ** 15 * Math.floor(y / this.size);
    const cell = this.cells.get(key);
    if (cell) cell.push(x, y, mark);
    else this.cells.set(key, [x, y, mark]);
  }

  /** Whether a point lies within the cells' size, of those whose mark is `apart` from `mark`. */
  isNear(x: number, y: number, mark = 0, apart = 0): boolean {
    const centre = Math.floor(x / this.size) + 2 ** 15 * Math.floor(y / this.size);
    for (let neighbour = 0; neighbour < 9; neighbour++) {
      const key = centre + (neighbour % 3) - 1 + 2 ** 15 * (Math.floor(neighbour / 3) - 1);
      const cell = this.cells.get(key);
      for (let k = 0; cell && k < cell.length; k += 3) {
        const near = (cell[k] - x) ** 2 + (cell[k + 1] - y) ** 2 < this.size ** 2;
        if (near && Math.abs(cell[k + 2] - mark) >= apart) return true;
      }
    }
    return false;
  }
}

/** The unit vector along the flow at a place; nothing outside the picture or in resting fluid. */
type Direction = (x: number, y: number) => Point | undefined;

function directionOf({ width, height, across, down }: PixelFlow, rest: number): Direction {
  return (x, y) => {
    if (!(x >= 0 && y >= 0 && x <= width && y <= height)) return undefined;
    const i = Math.max(0, Math.min(width - 2, Math.floor(x - 0.5)));
    const j = Math.max(0, Math.min(height - 2, Math.floor(y - 0.5)));
    const s = x - 0.5 - i;
    const t = y - 0.5 - j;
    const upper = i + width * j;
    const lower = upper + width;
    const mix = (f: Float64Array): number =>
      (1 - t) * ((1 - s) * f[upper] + s * f[upper + 1]) +
      t * ((1 - s) * f[lower] + s * f[lower + 1]);
    const u = mix(across);
    const v = mix(down);
    const speed = Math.sqrt(u * u + v * v);
    return speed > rest ? [u / speed, v / speed] : undefined;
  };
}

/** One step of Kutta's third-order rule; nothing if the flow ends or turns back within it. */
function stepFrom(direction: Direction, [x, y]: Point, step: number): Point | undefined {
  const a = direction(x, y);
  const b = a && direction(x + (step / 2) * a[0], y + (step / 2) * a[1]);
  const c = a && b && direction(x + step * (2 * b[0] - a[0]), y + step * (2 * b[1] - a[1]));
  if (!a || !b || !c || a[0] * c[0] + a[1] * c[1] < 0.3) return undefined;
  return [x + (step * (a[0] + 4 * b[0] + c[0])) / 6, y + (step * (a[1] + 4 * b[1] + c[1])) / 6];
}

/** The line through a seed, both ways, until it closes, leaves, stops or nears a line. */
function trace(
  direction: Direction,
  seed: Point,
  others: Occupancy,
  { gap, closest }: Spacing,
): Point[] {
  const step = gap / 10;
  const own = new Occupancy(Math.max(closest, step));
  const lookBack = 4 + (2 * closest) / step;
  const halves: Point[][] = [[seed], []];
  own.add(...seed);
  for (const [half, sign] of [1, -1].entries()) {
    let point = stepFrom(direction, seed, sign * step);
    for (let count = 1; point && !others.isNear(point[0], point[1]); count++) {
      const home = Math.hypot(point[0] - seed[0], point[1] - seed[1]);
      if (sign > 0 && count > lookBack && home < 1.2 * step) return [...halves[0], seed];
      const homing = sign > 0 && home < closest + 2 * step && count < 1e5;
      if (!homing && own.isNear(point[0], point[1], sign * count, lookBack)) break;
      own.add(point[0], point[1], sign * count);
      halves[half].push(point);
      point = count < 1e5 ? stepFrom(direction, point, sign * step) : undefined;
    }
  }
  return [...halves[1].reverse(), ...halves[0]];
}

/** The centres of eddies: squares round which the flow's direction turns once, the same way. */
function eddyCentres({ width, height, across, down }: PixelFlow, size: number): Point[] {
  const centres: Point[] = [];
  const corners = [0, size, size + size * width, size * width, 0];
  for (let y = 0; y + size < height; y += size) {
    for (let x = 0; x + size < width; x += size) {
      let turns = 0;
      for (let k = 0; k < 4; k++) {
        const from = x + width * y + corners[k];
        const to = x + width * y + corners[k + 1];
        // The direction passes through due right where `down` changes sign and the turn agrees.
        const sense = Math.sign(across[from] * down[to] - down[from] * across[to]);
        // At the edge of a body there is no direction to turn.
        if (sense === 0) turns = Number.NaN;
        if (Number(down[to] > 0) - Number(down[from] > 0) === sense) turns += sense;
      }
      if (turns > 0) centres.push([x + (size + 1) / 2, y + (size + 1) / 2]);
    }
  }
  return centres;
}

/** Places a gap to either side of a line. */
function* seedsBeside(line: Point[], gap: number): Generator<Point> {
  for (let k = 1; k < line.length; k += 2) {
    const [[x0, y0], [x1, y1]] = [line[k - 1], line[k]];
    const scale = (1.02 * gap) / Math.hypot(x1 - x0, y1 - y0);
    yield [x1 + scale * (y1 - y0), y1 - scale * (x1 - x0)];
    yield [x1 - scale * (y1 - y0), y1 + scale * (x1 - x0)];
  }
}

function restingSpeed({ across, down }: PixelFlow): number {
  let fastest = 0;
  for (let n = 0; n < across.length; n++) {
    const speed = Math.abs(across[n]) + Math.abs(down[n]);
    if (speed > fastest) fastest = speed;
  }
  return AT_REST * fastest;
}

/**
 * Streamlines that fill a picture evenly, each in the direction of the flow (Jobard and Lefer,
 * 1997). The first ones circle the eddies, so that the weakest corner eddy still shows.
 */
export function evenStreamlines(flow: PixelFlow, spacing: Spacing): Polyline[] {
  const { gap, closest } = spacing;
  const direction = directionOf(flow, restingSpeed(flow));
  const [crowded, touched] = [new Occupancy(gap), new Occupancy(closest)];
  const lines: Point[][] = [];
  const start = (seed: Point, shortest: number, avoided = crowded): void => {
    const [x, y] = seed;
    const inset = Math.min(x, y, flow.width - x, flow.height - y);
    if (inset < gap / 3 || avoided.isNear(x, y) || !direction(x, y)) return;
    const line = trace(direction, seed, touched, spacing);
    if (line.length < shortest) return;
    lines.push(line);
    for (let k = 0; k < line.length; k++) {
      touched.add(line[k][0], line[k][1]);
      if (k % 2 === 0) crowded.add(line[k][0], line[k][1]);
    }
  };

  const circled = new Occupancy(gap / 3);
  for (const [x, y] of eddyCentres(flow, Math.ceil(gap / 4))) {
    const seed: Point = [x + 0.2 * gap, y + 0.2 * gap];
    start(seed, SHORTEST.roundEddy, circled);
    circled.add(...seed);
  }
  let grown = 0;
  const [columns, rows] = [flow.width, flow.height].map((size) => Math.ceil(size / gap));
  for (let place = 0; place < columns * rows; place++) {
    for (; grown < lines.length; grown++) {
      for (const seed of seedsBeside(lines[grown], gap)) start(seed, SHORTEST.elsewhere);
    }
    // Regions that no line borders on are found by a sweep, from the middle row on.
    const row = (Math.floor(place / columns) + Math.floor(rows / 2)) % rows;
    start(
      [(((place % columns) + 0.5) * flow.width) / columns, ((row + 0.5) * flow.height) / rows],
      SHORTEST.elsewhere,
    );
  }
  return lines.map((line) => line.flat());
}

/** Arrowheads of a given length along streamlines, about `apart` pixels from each other. */
export function arrowheads(lines: Polyline[], length: number, apart: number): Polyline[] {
  const heads: Polyline[] = [];
  const taken = new Occupancy(2.5 * length);
  for (const line of lines) {
    const points = line.length / 2;
    const span = points * Math.hypot(line[2] - line[0], line[3] - line[1]);
    const count = span < 9 * length ? 0 : Math.ceil(span / apart);
    for (let head = 0; head < count; head++) {
      const k = 2 * Math.floor(((head + 0.5) * points) / count);
      const [x, y] = [line[k], line[k + 1]];
      if (taken.isNear(x, y)) continue;
      taken.add(x, y);
      const angle = Math.atan2(line[k + 3] - line[k - 1], line[k + 2] - line[k - 2]);
      const corner = (turn: number): number[] => [
        x + 0.55 * length * Math.cos(angle + turn),
        y + 0.55 * length * Math.sin(angle + turn),
      ];
      heads.push([...corner(0), ...corner(2.5), ...corner(-2.5)]);
    }
  }
  return heads;
}
