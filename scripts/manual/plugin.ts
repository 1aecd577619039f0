import { extname } from 'node:path';
import type { Plugin } from 'vite';
import { manualFiles } from './site.ts';

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
};

/** Puts docs/ beside the page as manual/. The dev server makes it afresh for each request. */
export function manual(): Plugin {
  let root: string;
  return {
    name: 'phasewheel-manual',
    configResolved(config) {
      root = config.root;
    },
    configureServer({ middlewares }) {
      middlewares.use('/manual', ({ url = '/', originalUrl }, response) => {
        if (originalUrl === '/manual') return void response.writeHead(302, { Location: 'manual/' }).end();
        const path = url.split('?')[0].slice(1) || 'index.html';
        const file = manualFiles(root).get(path);
        if (file === undefined) response.writeHead(404).end('The manual has no such page.');
        else response.writeHead(200, { 'Content-Type': TYPES[extname(path)] ?? 'text/plain' }).end(file);
      });
    },
    generateBundle() {
      for (const [path, source] of manualFiles(root))
        this.emitFile({ type: 'asset', fileName: `manual/${path}`, source });
    },
  };
}
