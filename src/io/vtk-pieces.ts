// A frame that several workers wrote: a .pvtr file that lists a .vtr piece for each slab of the
// last axis. Two pieces that meet both hold the plane between them.
import type { Frame } from '../grid/frame.ts';
import { mapFields, planeSize } from '../grid/pieces.ts';
import { decodeFrame, unreadable } from './vtk-reader.ts';
import { formatExtent, pointArrays } from './vtk-writer.ts';
import { escapeXml, findElements } from './xml.ts';

/** A piece's file, which lies beside the list, and its first and last plane. */
export interface PieceEntry {
  name: string;
  span: [first: number, last: number];
}

export function isPieceList(file: string): boolean {
  return file.endsWith('.pvtr');
}

/** The path of a piece, from that of its list. */
export function piecePath(list: string, { name }: PieceEntry): string {
  return list.replace(/[^/\\]*$/, name);
}

/** The text of the list. Any of the pieces gives the fields and the other axes. */
export function formatPieceList(piece: Frame, entries: PieceEntry[]): string {
  const declare = (name: string, components: number): string =>
    `<PDataArray type="Float64" Name="${escapeXml(name)}" NumberOfComponents="${components}"/>`;
  const whole = formatExtent(piece, [0, entries[entries.length - 1].span[1]]);
  return [
    '<?xml version="1.0"?>',
    '<VTKFile type="PRectilinearGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">',
    `<PRectilinearGrid WholeExtent="${whole}" GhostLevel="0">`,
    '<PPointData Vectors="velocity">',
    ...pointArrays(piece).map(({ name, components }) => declare(name, components.length)),
    '</PPointData>',
    ...['<PCoordinates>', ...['x', 'y', 'z'].map((name) => declare(name, 1)), '</PCoordinates>'],
    ...entries.map(
      ({ name, span }) => `<Piece Extent="${formatExtent(piece, span)}" Source="${name}"/>`,
    ),
    '</PRectilinearGrid>',
    '</VTKFile>\n',
  ].join('\n');
}

export function parsePieceList(text: string, file: string): PieceEntry[] {
  const elements = findElements(text, 'Piece');
  if (!text.includes('</VTKFile>') || elements.length === 0) {
    throw unreadable('its list of pieces is cut short', file);
  }
  let reached = 0;
  const entries = elements.map((element): PieceEntry => {
    const name = element.get('Source') ?? '';
    const extent = (element.get('Extent') ?? '').trim().split(/\s+/).map(Number);
    const [first, last] = extent.slice(extent[5] > 0 ? 4 : 2);
    if (!/^\w[\w.-]*\.vtr$/.test(name)) throw unreadable('a piece is not a file beside it', file);
    if (first !== reached || !(last > first)) throw unreadable(`${name} is out of place`, file);
    reached = last;
    return { name, span: [first, last] };
  });
  const whole = findElements(text, 'PRectilinearGrid')[0]?.get('WholeExtent') ?? '';
  const extent = whole.trim().split(/\s+/).map(Number);
  if (reached !== (extent[5] || extent[3])) throw unreadable('its last piece is not listed', file);
  return entries;
}

/** The piece in a file's bytes, which must belong with another piece of its frame. */
export function decodePiece(
  bytes: Uint8Array,
  file: string,
  entry: PieceEntry,
  like?: Frame,
): Frame {
  const piece = decodeFrame(bytes, file);
  const shapeOf = ({ time, coordinates, fields }: Frame): string =>
    [time, coordinates.slice(0, -1).map(({ length }) => length), Object.keys(fields)].join();
  const planes = piece.coordinates[piece.coordinates.length - 1].length;
  if (planes === entry.span[1] - entry.span[0] + 1 && shapeOf(like ?? piece) === shapeOf(piece)) {
    return piece;
  }
  throw unreadable('it is a piece of another frame', file);
}

/** The whole frame of a list. It asks for one piece's bytes at a time. */
export function joinPieces(
  list: string,
  entries: PieceEntry[],
  bytesOf: (file: string, index: number) => Uint8Array,
): Frame {
  const planes = entries[entries.length - 1].span[1] + 1;
  let whole: Frame | undefined;
  for (const [index, entry] of entries.entries()) {
    const file = piecePath(list, entry);
    const piece = decodePiece(bytesOf(file, index), file, entry, whole);
    const [last, size] = [piece.coordinates.length - 1, planeSize(piece)];
    whole ??= {
      ...piece,
      coordinates: [...piece.coordinates.slice(0, last), new Float64Array(planes)],
      fields: mapFields(piece.fields, () => new Float64Array(planes * size)),
    };
    whole.coordinates[last].set(piece.coordinates[last], entry.span[0]);
    for (const [name, values] of Object.entries(piece.fields)) {
      whole.fields[name].set(values, entry.span[0] * size);
    }
  }
  return whole as Frame;
}
