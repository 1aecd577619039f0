import { readdirSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { extname, join, sep } from 'node:path';
import { promisify } from 'node:util';
import { brotliCompress, gzip } from 'node:zlib';
import sirv from 'sirv';

/** The files that are worth compressing. */
const TEXT_TYPES: Record<string, string> = {
  '.html': 'text/html;charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.md': 'text/markdown;charset=utf-8',
};

/** The better comes first. Each is at its highest level, since a file is compressed only once. */
const COMPRESSORS = {
  br: (bytes: Buffer): Promise<Buffer> => promisify(brotliCompress)(bytes),
  gzip: (bytes: Buffer): Promise<Buffer> => promisify(gzip)(bytes, { level: 9 }),
};
type Encoding = keyof typeof COMPRESSORS;

/** The one that an Accept-Encoding header weighs highest, if it takes either. */
function chooseEncoding(header = ''): Encoding | undefined {
  const weights = new Map(
    header.split(',').map((item) => {
      const [name, weight = '1'] = item.toLowerCase().split(/;\s*q=/);
      return [name.trim(), Number(weight)];
    }),
  );
  const weightOf = (encoding: Encoding): number => weights.get(encoding) ?? weights.get('*') ?? 0;
  return (Object.keys(COMPRESSORS) as Encoding[])
    .filter((encoding) => weightOf(encoding) > 0)
    .sort((a, b) => weightOf(b) - weightOf(a))[0];
}

/**
 * Serves a folder. Its text is compressed when first asked for and kept in memory, since sirv can only send
 * copies that were compressed beforehand, and those would be a large part of the package.
 */
export function pageServer(folder: string): RequestListener {
  const sendPlain = sirv(folder, { etag: true, dev: true });
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const texts = new Set(
    paths.filter((path) => extname(path) in TEXT_TYPES).map((path) => `/${path.replaceAll(sep, '/')}`),
  );
  const bodies = new Map<string, Promise<Buffer>>();

  async function sendCompressed(
    { headers }: IncomingMessage,
    response: ServerResponse,
    path: string,
    encoding: Encoding,
  ): Promise<void> {
    const file = join(folder, path);
    const { size, mtimeMs } = await stat(file);
    const tag = `W/"${size}-${Math.round(mtimeMs)}-${encoding}"`;
    const caching = { ETag: tag, 'Cache-Control': 'no-cache' };
    if (headers['if-none-match']?.includes(tag)) return void response.writeHead(304, caching).end();
    const compressing = bodies.get(path + tag) ?? readFile(file).then(COMPRESSORS[encoding]);
    bodies.set(path + tag, compressing);
    const body = await compressing;
    const content = { 'Content-Type': TEXT_TYPES[extname(path)], 'Content-Encoding': encoding };
    // Node leaves the body out of an answer to HEAD.
    response.writeHead(200, { ...caching, ...content, 'Content-Length': body.length }).end(body);
  }

  return (request, response) => {
    response.setHeader('Vary', 'Accept-Encoding');
    const path = (request.url ?? '/').split('?')[0].replace(/\/$/, '/index.html');
    const encoding = chooseEncoding(request.headers['accept-encoding']);
    if (!encoding || !texts.has(path)) return sendPlain(request, response);
    // A build may have removed the file.
    sendCompressed(request, response, path, encoding).catch(() => sendPlain(request, response));
  };
}
