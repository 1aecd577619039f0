import { chromium } from 'playwright';
import { createServer } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { chromiumLaunchOptions } from '../../scripts/chromium.ts';

// The dev server prepares dependencies in its own way, so the built page says nothing about it.
test('under npm start, every workspace opens without an error', async () => {
  const server = await createServer({
    cacheDir: 'node_modules/.vite-start',
    logLevel: 'error',
    optimizeDeps: { force: true },
    server: { host: '127.0.0.1', port: 0, watch: null },
  });
  onTestFinished(() => server.close());
  await server.listen();
  const browser = await chromium.launch(await chromiumLaunchOptions());
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  await page.goto(server.resolvedUrls.local[0]);
  await page.getByRole('button', { name: 'Start audio' }).click();
  await expect.poll(() => page.locator('[data-figure=sfdr] dd').innerText()).toMatch(/^48\./);
  for (const name of ['Bench', 'Radio', 'Play']) {
    await page.getByRole('tab', { name, exact: true }).click();
    await page.locator(`.workspace.${name.toLowerCase()}`).waitFor();
  }
  await page.locator('.play [data-note="60"]').waitFor();
  expect(errors).toEqual([]);
});
