// Frames on disk, whole or in pieces.
import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../errors.ts';
import type { Frame } from '../grid/frame.ts';
import { frameLayers, type Layers, locatePieces, mapFields, planeSize } from '../grid/pieces.ts';
import { meet } from '../parallel/collectives.ts';
import type { Team } from '../parallel/team.ts';
import { writeAtomically } from './files.ts';
import { pieceFile } from './layout.ts';
import {
  decodePiece,
  formatPieceList,
  isPieceList,
  joinPieces,
  type PieceEntry,
  parsePieceList,
  piecePath,
} from './vtk-pieces.ts';
import { decodeFrame, decodeWholeAxis } from './vtk-reader.ts';
import { encodeFrame } from './vtk-writer.ts';

function readBytes(file: string): Buffer {
  if (existsSync(file)) return readFileSync(file);
  throw new InputError('This frame is missing.', 'Restore it, or run the case again.', { file });
}

export function readPieceList(file: string): PieceEntry[] {
  return parsePieceList(readBytes(file).toString('utf8'), file);
}

export function readFrame(file: string): Frame {
  if (!isPieceList(file)) return decodeFrame(readBytes(file), file);
  return joinPieces(file, readPieceList(file), readBytes);
}

/** Opens a frame of which a worker wants some planes. It holds one piece at a time. */
export function openLayers(file: string): Layers {
  if (!isPieceList(file)) {
    const { coordinates, periodic } = readFrame(file);
    return {
      coordinates,
      periodic,
      planes: (indices) => frameLayers(readFrame(file)).planes(indices),
    };
  }
  const entries = readPieceList(file);
  const firstFile = piecePath(file, entries[0]);
  const bytes = readBytes(firstFile);
  const { fields, ...first } = decodePiece(bytes, firstFile, entries[0]);
  const blank = mapFields(fields, () => new Float64Array(0));
  const size = planeSize(first);

  const planes = (indices: number[]): Frame['fields'] => {
    const picked = mapFields(blank, () => new Float64Array(indices.length * size));
    for (const entry of entries) {
      const [from, to] = entry.span;
      const held = [...indices.entries()].filter(([, index]) => index >= from && index <= to);
      if (held.length === 0) continue;
      const path = piecePath(file, entry);
      const piece = decodePiece(readBytes(path), path, entry, { ...first, fields: picked });
      for (const [name, values] of Object.entries(piece.fields)) {
        for (const [place, index] of held) {
          const start = (index - from) * size;
          picked[name].set(values.subarray(start, start + size), place * size);
        }
      }
    }
    return picked;
  };
  const coordinates = [...first.coordinates.slice(0, -1), decodeWholeAxis(bytes, firstFile)];
  return { coordinates, periodic: first.periodic, planes };
}

/** Writes this worker's piece of the frame `list`. Rank 0 writes the list once all have. */
export function writePiece(list: string, piece: Frame, team: Team): void {
  const { wholeAxis, spans } = locatePieces(team, piece);
  const entries = spans.map((span, rank) => ({ name: pieceFile(basename(list), rank), span }));
  const own = entries[team.rank];
  writeAtomically(piecePath(list, own), encodeFrame(piece, { span: own.span, wholeAxis }));
  meet(team);
  if (team.rank === 0) writeAtomically(list, formatPieceList(piece, entries));
}
