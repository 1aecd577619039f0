import { playwright } from '@vitest/browser-playwright';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';
import { chromiumLaunchOptions } from './scripts/chromium.ts';
import { kernel } from './scripts/kernel-plugin.ts';

type TestOptions = NonNullable<TestProjectInlineConfiguration['test']>;

const LIVE_PAGE: TestOptions = { fileParallelism: false, expect: { poll: { timeout: 20_000 } } };

/** One project for each folder of tests/. They take turns, since the real-time ones need the processor. */
function project(
  name: string,
  groupOrder: number,
  options: TestOptions = {},
): TestProjectInlineConfiguration {
  return {
    optimizeDeps: { include: ['crc-32', 'fast-check', 'fft.js', 'tone', 'valibot'] },
    test: {
      name,
      include: [`tests/${name}/**/*.test.ts`],
      sequence: { groupOrder },
      testTimeout: 120_000,
      hookTimeout: 120_000,
      ...options,
    },
  };
}

export default defineConfig({
  plugins: [kernel()],
  test: {
    projects: [
      project('unit', 0, { maxWorkers: '100%' }),
      project('cli', 1, { maxWorkers: '100%' }),
      project('node-audio', 1, { maxWorkers: '100%', setupFiles: 'tests/node-audio/setup.ts' }),
      project('browser', 2, {
        fileParallelism: false,
        browser: {
          enabled: true,
          headless: true,
          screenshotFailures: false,
          // The Chromium from npm has renderSizeHint only behind this flag.
          provider: playwright({
            launchOptions: await chromiumLaunchOptions([
              '--enable-blink-features=WebAudioConfigurableRenderQuantum',
            ]),
          }),
          instances: [{ browser: 'chromium' }],
        },
      }),
      project('page', 3, LIVE_PAGE),
      project('workspaces', 4, LIVE_PAGE),
      project('interop', 5),
      project('package', 6, { fileParallelism: false, testTimeout: 600_000, hookTimeout: 600_000 }),
    ],
  },
});
