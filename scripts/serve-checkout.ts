import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import { createServer } from 'vite';

/** Serves the checkout on loopback, so that a browser can import its modules. The built page is on a sub-path. */
export async function serveCheckout(): Promise<{
  emptyPage: string;
  builtPage: string;
  close(): Promise<void>;
}> {
  const root = fileURLToPath(new URL('..', import.meta.url));
  const server = await createServer({
    root,
    configFile: false,
    appType: 'custom',
    logLevel: 'error',
    cacheDir: 'node_modules/.vite-checkout',
    server: { host: '127.0.0.1', port: 0, hmr: false, watch: null },
    // Finding one of these late would reload the page.
    optimizeDeps: { noDiscovery: true, include: ['crc-32', 'fft.js', 'tone', 'valibot'] },
  });
  server.middlewares.use('/empty', (_, response) =>
    response.setHeader('Content-Type', 'text/html').end('<!doctype html>'),
  );
  server.middlewares.use('/some/folder', sirv(join(root, 'dist', 'page'), { dev: true }));
  await server.listen();
  const origin = server.resolvedUrls?.local[0];
  return { emptyPage: `${origin}empty`, builtPage: `${origin}some/folder/`, close: () => server.close() };
}
