import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { chromium } from 'playwright';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { chromiumLaunchOptions } from '../../scripts/chromium.ts';
import { measure } from '../../src/index.ts';
import { CLI } from './cli.ts';

/** Runs in the page: puts an AnalyserNode beside the sound card, to read the samples that reach it. */
function listenAtDestination() {
  const connect = AudioNode.prototype.connect;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode) {
      target.context.ear ??= new AnalyserNode(target.context, { fftSize: 16384 });
      connect.call(this, target.context.ear);
      globalThis.contexts = new Set(globalThis.contexts).add(target.context);
    }
    return connect.call(this, target, ...rest);
  };
}

function readEar() {
  const { ear, sampleRate } = [...globalThis.contexts].find(({ state }) => state !== 'closed');
  const samples = new Float32Array(ear.fftSize);
  ear.getFloatTimeDomainData(samples);
  return { samples: [...samples], clock: sampleRate };
}

/** Serves the built page with `phasewheel serve`, and returns a function that opens it for one test. */
export function usePage(browserArguments = []) {
  let server;
  let browser;
  let url;
  beforeAll(async () => {
    server = spawn(process.execPath, [CLI, 'serve', '--port', '0']);
    [url] = /http\S+/.exec((await once(server.stdout, 'data'))[0]);
    browser = await chromium.launch(await chromiumLaunchOptions(browserArguments));
  });
  afterAll(async () => {
    server.kill();
    await browser.close();
  });
  return async ({ hash = '', start = true, before, ignoredError, ...options } = {}) => {
    const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, ...options });
    const page = await context.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    onTestFinished(async () => {
      await context.close();
      expect(errors.filter((message) => !ignoredError?.test(message))).toEqual([]);
    });
    await page.addInitScript(listenAtDestination);
    if (before) await page.addInitScript(before);
    await page.goto(url + hash);
    if (start) await page.getByRole('button', { name: 'Start audio' }).click();
    const ear = () => page.evaluate(readEar);
    const heard = async () => {
      const { samples, clock } = await ear();
      return { ...measure([samples], { clock }), clock };
    };
    const shown = async (figure) =>
      Number.parseFloat((await page.locator(`[data-figure=${figure}] dd`).innerText()).replace('−', '-'));
    return {
      page,
      ear,
      heard,
      shown,
      /** Waits until a figure of the sound at the sound card is within `tolerance` of `value`. */
      hears: (figure, value, tolerance = 0.1) =>
        expect
          .poll(async () => Math.abs(((await heard())[figure] ?? Number.NaN) - value))
          .toBeLessThan(tolerance),
      hearsSilence: () => expect.poll(async () => (await heard()).status).toBe('silent'),
      shows: (figure, value, tolerance = 0.25) =>
        expect.poll(async () => Math.abs((await shown(figure)) - value)).toBeLessThan(tolerance),
      async type(name, text) {
        await page.getByRole('textbox', { name }).fill(text);
        await page.keyboard.press('Enter');
      },
    };
  };
}

/** Drops files, given as `{ name: bytes or text }`, on an element. */
export function dropFiles(page, files, selector = 'body') {
  const entries = Object.entries(files).map(([name, content]) => [
    name,
    Buffer.from(content).toString('base64'),
  ]);
  return page.locator(selector).evaluate((target, encoded) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of encoded) {
      dataTransfer.items.add(
        new File([Uint8Array.from(atob(text), (character) => character.charCodeAt(0))], name),
      );
    }
    target.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
  }, entries);
}

/** The bytes that a button downloads. */
export async function downloadOf(page, name) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name }).click(),
  ]);
  return readFileSync(await download.path());
}
