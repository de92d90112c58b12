import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { pipeline } from 'node:stream';
import { InputError } from '../../errors.ts';
import type { Site, SiteFile } from './site.ts';

export interface ViewerServer {
  address: string;
  port: number;
  close(): Promise<void>;
}

const LOOPBACK = '127.0.0.1';

/**
 * Another site can point its own name at this machine, but cannot make a browser send one of
 * these. The port is free, since a tunnel may arrive from another.
 */
const OWN_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.vtr': 'application/octet-stream',
};

const HEADERS = {
  'Cache-Control': 'no-store',
  'X-Content-Type-Options': 'nosniff',
  'Cross-Origin-Resource-Policy': 'same-origin',
};

interface Answer {
  status: number;
  type?: string;
  file: SiteFile;
}

const refusal = (status: number, text: string): Answer => ({ status, file: { text } });

function answerTo(site: Site, { headers, method, url = '' }: IncomingMessage): Answer {
  if (!OWN_HOST.test(headers.host ?? '')) return refusal(403, 'Open this page as localhost.');
  if (method !== 'GET' && method !== 'HEAD') return refusal(405, 'The viewer only reads.');
  const name = url.replace(/\?.*/s, '').slice(1) || 'index.html';
  try {
    const file = site.file(name);
    return file
      ? { status: 200, type: TYPES[extname(name)], file }
      : refusal(404, 'There is no such file.');
  } catch (error) {
    return refusal(error instanceof InputError ? 409 : 500, (error as Error).message);
  }
}

function send(response: ServerResponse, { status, type, file }: Answer): void {
  response.writeHead(status, { ...HEADERS, 'Content-Type': type ?? 'text/plain; charset=utf-8' });
  if ('text' in file) response.end(file.text);
  // A file that fails midway breaks the connection, which the page reports.
  else pipeline(createReadStream(file.path), response, () => {});
}

async function listen(site: Site, port: number): Promise<Server> {
  const server = createServer((request, response) => send(response, answerTo(site, request)));
  await once(server.listen(port, LOOPBACK), 'listening');
  return server;
}

/** Serves a site to this machine alone, on the wanted port or else on any that is free. */
export async function serve(site: Site, wanted: number): Promise<ViewerServer> {
  const server = await listen(site, wanted).catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'EADDRINUSE' || error.code === 'EACCES') return listen(site, 0);
    throw error;
  });
  const { address, port } = server.address() as AddressInfo;
  const close = (): Promise<void> =>
    new Promise((resolve) => {
      server.close(() => resolve()).closeAllConnections();
    });
  return { address: `http://${address}:${port}/`, port, close };
}
