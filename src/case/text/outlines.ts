import { type Document, isMap, isScalar, YAMLMap } from 'yaml';
import { InputError } from '../../errors.ts';
import type { Vertex } from '../polygon.ts';
import { nameOf } from './locate.ts';

export type OutlineReader = (path: string) => Vertex[];

/** Twelve digits keep the text of the most points within the size of a case file. */
const rounded = (value: number): number => Number(value.toPrecision(12));

/**
 * Replaces each outline's file by its points, so that the case's text is complete by itself: for
 * the run's folder, other workers and the browser. Returns whether there was any.
 */
export function embedOutlines(document: Document, read: OutlineReader): boolean {
  const bodies = document.get('bodies');
  let changed = false;
  for (const pair of isMap(bodies) ? bodies.items : []) {
    if (!isMap(pair.value)) continue;
    const written = pair.value.get('outline', true);
    const path = isScalar(written) ? written.value : pair.value.getIn(['outline', 'file']);
    if (typeof path !== 'string') continue;

    const key = `bodies.${nameOf(pair)}.outline`;
    const points = readAt(key, path, read).map((point) => point.map(rounded));
    const outline = isMap(written) ? written : new YAMLMap();
    outline.delete('file');
    outline.set('points', document.createNode(points, { flow: true }));
    pair.value.set('outline', outline);
    changed = true;
  }
  return changed;
}

function readAt(key: string, path: string, read: OutlineReader): Vertex[] {
  try {
    return read(path);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { line } = error.place;
    throw new InputError(`${path}${line ? `, line ${line}` : ''}: ${error.fault}`, error.remedy, {
      key,
    });
  }
}
