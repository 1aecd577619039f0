import { defineConfig, type UserConfig } from 'vite';
import manifest from './package.json' with { type: 'json' };

const page: UserConfig = {
  build: { outDir: 'dist/page', license: { fileName: 'licenses.md' }, chunkSizeWarningLimit: 1000 },
};

const library: UserConfig = {
  build: {
    outDir: 'dist/lib',
    minify: false,
    lib: {
      formats: ['es'],
      entry: {
        index: 'src/index.ts',
        audio: 'src/audio/index.ts',
        tone: 'src/audio/tone/index.ts',
        cli: 'src/cli/main.ts',
      },
    },
    rolldownOptions: {
      external: [/^node:/, ...Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies })],
    },
  },
};

export default defineConfig(({ mode }) => ({
  // Relative URLs let the page run from any sub-path, and the library find its worklet in any app.
  base: './',
  publicDir: false,
  ...(mode === 'library' ? library : page),
}));
