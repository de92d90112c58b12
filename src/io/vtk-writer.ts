import { AXIS_NAMES, type Frame, VELOCITY_NAMES } from '../grid/frame.ts';
import { escapeXml } from './xml.ts';

/** An array of a VTK file: its components, of which a missing one is 0. */
interface DataArray {
  name: string;
  components: (Float64Array | undefined)[];
  tuples: number;
}

/** Tuples interleaved at a time, so that no second copy of a large vector field is made. */
const TUPLES_PER_CHUNK = 65536;

function single(name: string, values: Float64Array): DataArray {
  return { name, components: [values], tuples: values.length };
}

export function pointArrays({ fields }: Frame): DataArray[] {
  const isVelocity = (name: string): boolean =>
    'u' in fields && VELOCITY_NAMES.some((component) => component === name);
  const scalars = Object.keys(fields)
    .filter((name) => !isVelocity(name))
    .map((name) => single(name, fields[name]));
  if (!('u' in fields)) return scalars;
  const components = VELOCITY_NAMES.map((name) => fields[name]);
  return [{ name: 'velocity', components, tuples: fields.u.length }, ...scalars];
}

/** VTK's extent of a frame's nodes, with another range along its last axis if one is given. */
export function formatExtent({ coordinates }: Frame, span?: [number, number]): string {
  const ranges = AXIS_NAMES.map((_, axis) => [0, (coordinates[axis]?.length ?? 1) - 1]);
  if (span) ranges[coordinates.length - 1] = span;
  return ranges.flat().join(' ');
}

function byteLength(array: DataArray): number {
  return 8 * array.tuples * array.components.length;
}

function* encodeArray(array: DataArray): Generator<Uint8Array> {
  yield new Uint8Array(BigUint64Array.of(BigInt(byteLength(array))).buffer);
  const width = array.components.length;
  for (let first = 0; first < array.tuples; first += TUPLES_PER_CHUNK) {
    const count = Math.min(TUPLES_PER_CHUNK, array.tuples - first);
    const chunk = new Float64Array(width * count);
    for (const [component, values] of array.components.entries()) {
      if (!values) continue;
      for (let i = 0; i < count; i++) chunk[width * i + component] = values[first + i];
    }
    yield new Uint8Array(chunk.buffer);
  }
}

/**
 * The bytes of a frame as a VTK rectilinear grid (.vtr), in chunks: an XML header, then raw
 * little-endian float64. `u`, `v` and `w` become the vector `velocity`. A piece of a larger frame
 * has a `place` along the last axis.
 */
export function* encodeFrame(
  frame: Frame,
  place?: { span: [number, number]; wholeAxis: Float64Array },
): Generator<Uint8Array> {
  const nodes = AXIS_NAMES.map((_, axis) => frame.coordinates[axis] ?? Float64Array.of(0));
  const extent = formatExtent(frame, place?.span);
  const about = [
    single('TimeValue', Float64Array.of(frame.time)),
    single('periodic', Float64Array.from(frame.periodic, Number)),
    ...(place ? [single('wholeAxis', place.wholeAxis)] : []),
  ];
  const points = pointArrays(frame);
  const coordinates = nodes.map((values, axis) => single(AXIS_NAMES[axis], values));

  let offset = 0;
  const declare = (array: DataArray): string => {
    const start = offset;
    offset += 8 + byteLength(array);
    return (
      `<DataArray type="Float64" Name="${escapeXml(array.name)}" ` +
      `NumberOfComponents="${array.components.length}" NumberOfTuples="${array.tuples}" ` +
      `format="appended" offset="${start}"/>`
    );
  };
  const header = [
    '<?xml version="1.0"?>',
    '<VTKFile type="RectilinearGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">',
    `<RectilinearGrid WholeExtent="${extent}">`,
    ...['<FieldData>', ...about.map(declare), '</FieldData>'],
    `<Piece Extent="${extent}">`,
    'u' in frame.fields ? '<PointData Vectors="velocity">' : '<PointData>',
    ...[...points.map(declare), '</PointData>'],
    ...['<Coordinates>', ...coordinates.map(declare), '</Coordinates>'],
    ...['</Piece>', '</RectilinearGrid>', '<AppendedData encoding="raw">', '_'],
  ];

  const text = new TextEncoder();
  yield text.encode(header.join('\n'));
  for (const array of [...about, ...points, ...coordinates]) yield* encodeArray(array);
  yield text.encode('\n</AppendedData>\n</VTKFile>\n');
}
