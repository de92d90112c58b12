import { spawn } from 'node:child_process';
import { copyFileSync, existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../errors.ts';
import { makeFolder, writeAtomically } from '../../io/files.ts';
import { note, print, printJson } from '../print.ts';
import { serve } from './server.ts';
import { openSite, type Site } from './site.ts';

interface Flags {
  port: number;
  open: boolean;
  export?: string;
  json?: boolean;
}

/** Writes a site into a folder that is new, empty or an earlier export. Returns its page. */
export function exportSite(site: Site, folder: string): string {
  const isFree =
    !existsSync(folder) ||
    (statSync(folder).isDirectory() &&
      (readdirSync(folder).length === 0 || existsSync(join(folder, 'viewer.js'))));
  if (!isFree) {
    throw new InputError('Other files are in the way.', 'Name a new or an empty folder.', {
      file: folder,
      key: '--export',
    });
  }
  for (const name of site.names()) {
    const [file, target] = [site.file(name), join(folder, name)];
    makeFolder(dirname(target));
    if (!file) note(`${name} is missing, and is left out.`);
    else if ('text' in file) writeAtomically(target, file.text);
    else copyFileSync(file.path, target);
  }
  return join(folder, 'index.html');
}

function openBrowser(address: string): void {
  const openers: Record<string, string> = { darwin: 'open', win32: 'explorer' };
  const child = spawn(openers[process.platform] ?? 'xdg-open', [address], {
    stdio: 'ignore',
    detached: true,
  });
  // Without a desktop there is nothing to open, and the printed address serves.
  child.on('error', () => {}).unref();
}

export async function viewAction(source: string | undefined, flags: Flags): Promise<void> {
  const site = openSite(source);
  if (flags.export !== undefined) {
    const page = exportSite(site, flags.export);
    if (site.folder)
      note('A browser reads the frames only from a web server: put the folder on one.');
    if (flags.json) printJson({ page });
    else print(page);
    return;
  }
  const { address, port } = await serve(site, flags.port);
  if (flags.port !== 0 && port !== flags.port)
    note(`Port ${flags.port} is not free, so the viewer is on ${port}.`);
  if (flags.json) printJson({ address });
  else print(address);
  note('Open that address in a browser. Ctrl+C ends the viewer.');
  if (flags.open && process.stdout.isTTY) openBrowser(address);
}
