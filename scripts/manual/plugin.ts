import { extname, join } from 'node:path';
import { type Plugin, runnerImport } from 'vite';
import { manualFiles, REFERENCE_PATH, type Reference } from './site.ts';

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
};

/** Imported only when needed: it loads the library's source, which needs the compiled kernel, and starts the compiler. */
async function buildReference(root: string): Promise<Reference> {
  const path = join(root, 'scripts/manual/api/reference.ts');
  const { module } = await runnerImport<typeof import('./api/reference.ts')>(path, { root });
  return module.apiReference(root);
}

/**
 * Puts docs/ beside the page as manual/. The dev server makes it afresh for each request, except for the API
 * reference, which it makes when first asked and keeps until a source file changes.
 */
export function manual(): Plugin {
  let root: string;
  let reference: Promise<Reference> | undefined;
  return {
    name: 'phasewheel-manual',
    configResolved(config) {
      root = config.root;
    },
    watchChange(path) {
      if (path.endsWith('.ts')) reference = undefined;
    },
    configureServer({ middlewares }) {
      middlewares.use('/manual', async ({ url = '/', originalUrl }, response, next) => {
        if (originalUrl === '/manual') return void response.writeHead(302, { Location: 'manual/' }).end();
        const path = url.split('?')[0].slice(1) || 'index.html';
        try {
          if (path === REFERENCE_PATH) reference ??= buildReference(root);
          const file = manualFiles(root, path === REFERENCE_PATH ? await reference : undefined).get(path);
          if (file === undefined) response.writeHead(404).end('The manual has no such page.');
          else response.writeHead(200, { 'Content-Type': TYPES[extname(path)] ?? 'text/plain' }).end(file);
        } catch (error) {
          next(error);
        }
      });
    },
    async generateBundle() {
      for (const [path, source] of manualFiles(root, await buildReference(root)))
        this.emitFile({ type: 'asset', fileName: `manual/${path}`, source });
    },
  };
}
