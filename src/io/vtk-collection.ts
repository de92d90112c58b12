import { InputError } from '../errors.ts';
import { escapeXml, findElements } from './xml.ts';

/** A frame in a ParaView collection. Its file is relative to the collection, with `/`. */
export interface FrameEntry {
  time: number;
  file: string;
}

/** The text of a ParaView collection (.pvd). */
export function formatCollection(entries: FrameEntry[]): string {
  return [
    '<?xml version="1.0"?>',
    '<VTKFile type="Collection" version="1.0" byte_order="LittleEndian">',
    '<Collection>',
    ...entries.map(({ time, file }) => `<DataSet timestep="${time}" file="${escapeXml(file)}"/>`),
    '</Collection>',
    '</VTKFile>\n',
  ].join('\n');
}

/** The frames that a collection lists. All lie in the folder `fields` beside it. */
export function parseCollection(text: string, file = 'fields.pvd'): FrameEntry[] {
  const refuse = (fault: string): InputError =>
    new InputError(fault, 'Restore the file, or run the case again.', { file });
  if (!text.includes('</Collection>')) throw refuse('This is not a whole list of frames.');

  return findElements(text, 'DataSet').map((element, index) => {
    const entry = { time: Number(element.get('timestep')), file: element.get('file') ?? '' };
    if (!Number.isFinite(entry.time)) throw refuse(`Frame ${index} has no time.`);
    if (!/^fields\/\w[\w.-]*$/.test(entry.file)) {
      throw refuse(`Frame ${index} is not a file in the folder "fields".`);
    }
    return entry;
  });
}
