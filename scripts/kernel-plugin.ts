import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';

const SCRIPT = fileURLToPath(new URL('build-kernel.mjs', import.meta.url));

function build(): void {
  execFileSync(process.execPath, [SCRIPT], { stdio: ['ignore', 2, 2] });
}

/** Brings the compiled kernel up to date at the start, and whenever one of its sources is saved. */
export function kernel(): Plugin {
  build();
  return {
    name: 'phasewheel-kernel',
    watchChange(path) {
      if (/\/(portable|assembly)\//.test(path)) build();
    },
  };
}
