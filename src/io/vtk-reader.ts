import { InputError } from '../errors.ts';
import { type Frame, VELOCITY_NAMES } from '../grid/frame.ts';
import { findElements, findSection } from './xml.ts';

/** Room for some thousands of fields. */
const LONGEST_HEADER = 2 ** 18;

const DATA_START = /<AppendedData encoding="raw">\s*_/;

export function unreadable(reason: string, file: string): InputError {
  return new InputError(
    `This is not a whole frame as Meniscus writes them: ${reason}.`,
    'Use another frame, or run the case again.',
    { file },
  );
}

/** Splits a file into its XML header and its appended data. */
function split(bytes: Uint8Array, file: string): { header: string; data: Uint8Array } {
  // In a single-byte encoding, positions in the text are positions in the file.
  const start = DATA_START.exec(
    new TextDecoder('latin1').decode(bytes.subarray(0, LONGEST_HEADER)),
  );
  if (!start) throw unreadable('it has no raw appended data', file);
  const header = new TextDecoder().decode(bytes.subarray(0, start.index));
  const [root] = findElements(header, 'VTKFile');
  const expected = { type: 'RectilinearGrid', byte_order: 'LittleEndian', header_type: 'UInt64' };
  for (const [name, value] of Object.entries(expected)) {
    if (root?.get(name) !== value) throw unreadable(`its ${name} is not ${value}`, file);
  }
  if (root.has('compressor')) throw unreadable('it is compressed', file);
  return { header, data: bytes.subarray(start.index + start[0].length) };
}

/** The arrays that a section of the header declares, by name. */
function readArrays(section: string, data: Uint8Array, file: string): Map<string, Float64Array> {
  const view = new DataView(data.buffer, data.byteOffset, data.byteLength);
  const arrays = new Map<string, Float64Array>();
  for (const element of findElements(section, 'DataArray')) {
    const name = element.get('Name') ?? '';
    if (element.get('type') !== 'Float64') throw unreadable(`${name} is not Float64`, file);
    const offset = Number(element.get('offset'));
    const isInside = Number.isInteger(offset) && offset >= 0 && offset + 8 <= data.length;
    const length = isInside ? Number(view.getBigUint64(offset, true)) : Number.NaN;
    if (length % 8 !== 0 || offset + 8 + length > data.length) {
      throw unreadable(`it ends before the end of ${name}`, file);
    }
    // A copy, since the data need not start on a multiple of eight bytes.
    const copy = new Uint8Array(data.subarray(offset + 8, offset + 8 + length));
    arrays.set(name, new Float64Array(copy.buffer));
  }
  return arrays;
}

function component(vectors: Float64Array, axis: number): Float64Array {
  const values = new Float64Array(vectors.length / 3);
  for (let i = 0; i < values.length; i++) values[i] = vectors[3 * i + axis];
  return values;
}

function increases(nodes: Float64Array): boolean {
  return nodes.length > 1 && nodes.every((x, i) => Number.isFinite(x) && !(x <= nodes[i - 1]));
}

/** The frame in the bytes of a .vtr file that Meniscus wrote. `file` is for messages. */
export function decodeFrame(bytes: Uint8Array, file = 'frame'): Frame {
  const { header, data } = split(bytes, file);
  const section = (tag: string): Map<string, Float64Array> =>
    readArrays(findSection(header, tag), data, file);

  const coordinates = [...section('Coordinates').values()];
  if (coordinates.length !== 3) throw unreadable('it lacks coordinates', file);
  if (coordinates[2].length === 1) coordinates.pop();
  if (!coordinates.every(increases)) throw unreadable('its coordinates do not increase', file);
  const nodes = coordinates.reduce((count, axis) => count * axis.length, 1);

  const fields = [...section('PointData')].flatMap(([name, values]): [string, Float64Array][] => {
    const isVector = name === 'velocity';
    if (values.length !== (isVector ? 3 : 1) * nodes) {
      throw unreadable(`${name} does not fit the grid`, file);
    }
    if (!isVector) return [[name, values]];
    return coordinates.map((_, axis) => [VELOCITY_NAMES[axis], component(values, axis)]);
  });

  const about = section('FieldData');
  return {
    time: about.get('TimeValue')?.[0] ?? 0,
    coordinates,
    periodic: coordinates.map((_, axis) => about.get('periodic')?.[axis] === 1),
    fields: Object.fromEntries(fields),
  };
}

/** The nodes along the last axis of the frame that a piece belongs to. */
export function decodeWholeAxis(bytes: Uint8Array, file: string): Float64Array {
  const { header, data } = split(bytes, file);
  const nodes = readArrays(findSection(header, 'FieldData'), data, file).get('wholeAxis');
  if (nodes && increases(nodes)) return nodes;
  throw unreadable('it lacks the coordinates of the other pieces', file);
}
