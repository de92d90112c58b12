import { InputError } from '../errors.ts';
import { makeFolder, readIfPresent, writeAtomically } from '../io/files.ts';
import { RUN_FILES } from '../io/layout.ts';
import { readSummary } from '../io/open-run.ts';
import { readMainPicture } from '../io/pictures.ts';
import type { GalleryEntry } from '../render/pages/gallery.ts';

/** Ends a gallery, and tells it from a page of the user's. */
const MARK = '<!-- Written by meniscus verify -->\n';

function galleryFile(out: string): string {
  return `${out}/index.html`;
}

/** Throws if a gallery could not be written in the folder. */
export function checkGallery(out: string, force: boolean): void {
  const file = galleryFile(out);
  const page = readIfPresent(file);
  if (page === undefined || (force && page.endsWith(MARK))) return;
  const [fault, remedy] = page.endsWith(MARK)
    ? ['This is from an earlier verification.', 'Add --force to replace it']
    : ['The gallery would overwrite this file.', 'Move it away'];
  throw new InputError(fault, `${remedy}, or choose another --out.`, { file });
}

/** Writes one page of verdicts, whose folders lie in `out`, and returns its path. */
export async function writeGallery(
  out: string,
  verdicts: (GalleryEntry & { folder?: string })[],
): Promise<string> {
  const { galleryPage } = await import('../render/pages/gallery.ts');
  const entries = verdicts.map(({ folder, ...verdict }) => {
    const picture = folder && readMainPicture(folder, readSummary(folder));
    if (!picture) return verdict;
    const link = encodeURIComponent(folder.slice(out.length + 1));
    return { ...verdict, picture, report: `${link}/${RUN_FILES.report}` };
  });
  makeFolder(out);
  writeAtomically(galleryFile(out), galleryPage(entries) + MARK);
  return galleryFile(out);
}
