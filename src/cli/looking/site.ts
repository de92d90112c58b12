// The files of the viewer's site, which a server hands out or `view --export` writes.
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, extname, join, sep } from 'node:path';
import { InputError } from '../../errors.ts';
import { openCase, readCaseText } from '../../io/case-file.ts';
import { readPieceList } from '../../io/frame-files.ts';
import { RUN_FILES } from '../../io/layout.ts';
import { findWriter } from '../../io/lock.ts';
import { isRun, openRun, readFrameEntries, readSummary } from '../../io/open-run.ts';
import { packagePath } from '../../io/package.ts';
import { isPieceList, piecePath } from '../../io/vtk-pieces.ts';
import { escapeXml } from '../../io/xml.ts';
import { requestedField } from '../../render/requested-field.ts';
import type { RunState, Start } from '../../viewer/source.ts';

/** What a file holds: text made on the spot, or whatever is at a path. */
export type SiteFile = { text: string } | { path: string };

export interface Site {
  /** The folder of the run that is shown, if any. */
  folder?: string;
  /** The names of all the files, with `/` between folders. */
  names(): string[];
  /** A file by one of those names. Any other name gives nothing. */
  file(name: string): SiteFile | undefined;
}

const ASSETS = ['viewer.js', 'viewer.css', 'LICENSES.txt'];
const FRAME_NAME = /^fields\/\w[\w.-]*\.p?vtr$/;

/** The path of a plain file of a run, unless a link leads from it out of the run's folder. */
function pathInside(folder: string, name: string): string | undefined {
  if (!existsSync(join(folder, name))) return undefined;
  const path = realpathSync(join(folder, name));
  return path.startsWith(realpathSync(folder) + sep) && statSync(path).isFile() ? path : undefined;
}

function filesOfFrame(folder: string, name: string): string[] {
  const list = isPieceList(name) && pathInside(folder, name);
  return [name, ...(list ? readPieceList(list).map((entry) => piecePath(name, entry)) : [])];
}

function stampOf(folder: string, name?: string): string {
  const path = name && pathInside(folder, name);
  return path ? `${statSync(path).size} ${statSync(path).mtimeMs}` : '';
}

function runState(folder: string, field?: string): RunState {
  const frames = readFrameEntries(folder);
  return {
    summary: readSummary(folder),
    running: findWriter(folder) !== undefined,
    field,
    frames,
    stamps: {
      history: stampOf(folder, RUN_FILES.history),
      frame: stampOf(folder, frames.at(-1)?.file),
    },
  };
}

/** A run is worth seeing even if its case no longer loads. */
function fieldOfRun(caseFile?: string): string | undefined {
  try {
    return caseFile && requestedField(openCase(caseFile).loaded);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The page cannot read the files of outlines, so it gets their points. */
function withOutlines(file: string, text: string): string {
  try {
    return text.includes('outline') ? openCase(file).loaded.text : text;
  } catch (error) {
    if (error instanceof InputError) return text;
    throw error;
  }
}

function startOf(source?: string, folder?: string): Start {
  const caseFile = folder ? pathInside(folder, RUN_FILES.case) : source;
  if (caseFile === undefined) return { run: folder !== undefined };
  // The text is not checked here: the page shows its faults on their lines.
  const { file, text } = readCaseText(caseFile);
  const name = folder
    ? `${basename(realpathSync(folder))} (this run)`
    : basename(file, extname(file));
  return { run: folder !== undefined, case: { name, text: withOutlines(file, text) } };
}

/** The site for a run, for a case, or for neither. `assets` holds the built viewer. */
export function openSite(source?: string, assets = packagePath('dist', 'viewer')): Site {
  const folder = source !== undefined && isRun(source) ? openRun(source).folder : undefined;
  startOf(source, folder);
  if (!existsSync(join(assets, 'index.html'))) {
    throw new InputError('The viewer has not been built.', 'Run "npm run build".', {
      file: assets,
    });
  }
  const field = folder && fieldOfRun(pathInside(folder, RUN_FILES.case));

  const file = (name: string): SiteFile | undefined => {
    if (ASSETS.includes(name)) return { path: join(assets, name) };
    if (name === 'index.html') {
      const start = `data-start="${escapeXml(JSON.stringify(startOf(source, folder)))}"`;
      return {
        text: readFileSync(join(assets, name), 'utf8').replace('data-start="{}"', () => start),
      };
    }
    if (!folder || !name.startsWith('run/')) return undefined;
    const inRun = name.slice('run/'.length);
    if (inRun === 'state.json') return { text: JSON.stringify(runState(folder, field)) };
    const path =
      inRun === RUN_FILES.history || FRAME_NAME.test(inRun) ? pathInside(folder, inRun) : undefined;
    return path ? { path } : undefined;
  };
  const names = (): string[] => {
    const ofRun = folder
      ? [
          'state.json',
          RUN_FILES.history,
          ...readFrameEntries(folder).flatMap(({ file }) => filesOfFrame(folder, file)),
        ]
      : [];
    return ['index.html', ...ASSETS, ...ofRun.map((name) => `run/${name}`)];
  };
  return { folder, names, file };
}
