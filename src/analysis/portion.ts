// What one worker needs of a frame in order to measure it together with the others.
import type { Frame } from '../grid/frame.ts';
import { locatePieces, mapFields, planeSize } from '../grid/pieces.ts';
import { nodeLengths, nodeVolumes, outerProduct } from '../grid/quadrature.ts';
import { SOLO, type Team } from '../parallel/team.ts';
import { periodOf, wrapped } from './periodic.ts';

/** Planes that the stencils of interpolation and of `derivative` reach beyond a piece. */
const MARGIN = 3;

export interface Portion {
  team: Team;
  /** The worker's piece, with a margin of its neighbours' planes. */
  frame: Frame;
  /** The nodes of the whole grid. */
  coordinates: Float64Array[];
  /** The nodes of `frame` that are not in its margin: the first, and the one after the last. */
  inner: [number, number];
  /** The volume that each node of `frame` stands for. It is 0 where another worker counts it. */
  volumes(): Float64Array;
  /** Where a point lies in `frame`, if this is the one worker that answers for it. */
  place(point: number[]): number[] | undefined;
}

/** The portion of a worker that holds all of a frame. */
export function wholePortion(frame: Frame): Portion {
  const { coordinates } = frame;
  return {
    team: SOLO,
    frame,
    coordinates,
    inner: [0, coordinates.reduce((count, { length }) => count * length, 1)],
    volumes: () => nodeVolumes(frame),
    place: (point) => point,
  };
}

/** A piece's values between `before` planes of the previous worker and `after` of the next. */
function widen(
  team: Team,
  values: Float64Array,
  plane: number,
  [before, after]: number[],
): Float64Array {
  const margin = MARGIN * plane;
  const wide = new Float64Array(values.length + 2 * margin);
  wide.set(values, margin);
  const part = (start: number): Uint8Array => new Uint8Array(wide.buffer, 8 * start, 8 * margin);
  // The neighbours already have the planes at the piece's ends.
  team.exchange(
    part(margin + plane),
    part(values.length - plane),
    part(0),
    part(margin + values.length),
  );
  return wide.subarray(margin - before * plane, margin + values.length + after * plane);
}

/** Each worker's portion, from its piece. All call this together. */
export function sharedPortion(team: Team, piece: Frame): Portion {
  const axis = piece.coordinates.length - 1;
  const { wholeAxis, spans } = locatePieces(team, piece);
  const whole = { coordinates: piece.coordinates.with(axis, wholeAxis), periodic: piece.periodic };
  const [first, last] = spans[team.rank];
  const [cells, period, plane] = [wholeAxis.length - 1, periodOf(whole, axis), planeSize(piece)];
  const isAtEnd = [first === 0, last === cells];
  const [before, after] = isAtEnd.map((atEnd) => (atEnd && !period ? 0 : MARGIN));

  const planes = Array.from({ length: before + last - first + 1 + after }, (_, k) => {
    return first - before + k;
  });
  const nodes = Float64Array.from(planes, (index) => {
    const turns = index < 0 ? -1 : Number(index > cells);
    return wholeAxis[index - turns * cells] + turns * period;
  });

  const volumes = (): Float64Array => {
    const lengths = whole.coordinates.map((each, k) => nodeLengths(each, whole.periodic[k]));
    // The plane that two pieces share counts in the later one.
    const isOwn = (index: number): boolean => index >= first && index < last + Number(isAtEnd[1]);
    const own = Float64Array.from(planes, (index) => (isOwn(index) ? lengths[axis][index] : 0));
    return outerProduct(lengths.with(axis, own));
  };
  const place = (point: number[]): number[] | undefined => {
    const at = Math.min(
      Math.max(wrapped(whole, axis, point[axis]), wholeAxis[0]),
      wholeAxis[cells],
    );
    const isOwn = at >= wholeAxis[first] && (at < wholeAxis[last] || isAtEnd[1]);
    return isOwn ? point.with(axis, at) : undefined;
  };

  return {
    team,
    frame: {
      time: piece.time,
      coordinates: piece.coordinates.with(axis, nodes),
      periodic: piece.periodic.with(axis, false),
      fields: mapFields(piece.fields, (values) => widen(team, values, plane, [before, after])),
    },
    coordinates: whole.coordinates,
    inner: [before * plane, (planes.length - after) * plane],
    volumes,
    place,
  };
}
