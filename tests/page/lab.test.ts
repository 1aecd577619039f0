import { readFileSync } from 'node:fs';
import AxeBuilder from '@axe-core/playwright';
import { expect, test } from 'vitest';
import { periodogramFor } from '../../src/analysis/periodogram.ts';
import { usePage } from '../support/page.ts';
import { tones, wavFile } from '../support/signals.ts';
import { VECTORS } from '../support/vectors.ts';

const open = usePage();

test('"Error only" leaves the carrier 20 dB below the strongest spur, and says its gain', async () => {
  const { page, ear, shows } = await open();
  await page.getByRole('switch', { name: 'Error only' }).click();
  const carrierOverSpur = async () => {
    const powers = periodogramFor(16384).powers([(await ear()).samples]);
    return Math.max(...powers) > 1e-5 ? powers[Math.round(0.036 * 16384)] / Math.max(...powers) : 1;
  };
  await expect.poll(carrierOverSpur).toBeLessThan(0.01);
  expect(await page.locator('[data-group=listen]').innerText()).toMatch(/\+\d+ dB/);
  await shows('sfdr', 48.1);
});

test('A/B flips at matched level and shows both traces', async () => {
  const { page, ear, hears, shows } = await open();
  await shows('sfdr', 48.1);
  await page.getByRole('switch', { name: 'A/B' }).click();
  await page.getByLabel('Waveform', { exact: true }).first().selectOption('square');
  await hears('sfdr', 9.54, 0.3);
  const level = async () => 10 * Math.log10((await ear()).samples.reduce((sum, x) => sum + x * x, 0) / 16384);
  expect(await level()).toBeCloseTo(-21.05, 0);
  expect(await page.locator('.legend').innerText()).toMatch(/A, held: SFDR 48\.\d/);
  await page.getByRole('radio', { name: 'A', exact: true }).click();
  await hears('sfdr', 48.1, 0.2);
  expect(await level()).toBeCloseTo(-21.05, 0);
});

test('the experiments read what they promise', async () => {
  const { page, shown, shows } = await open({ start: false });
  const run = (name) => page.getByRole('button', { name }).click();
  for (const [name, sfdr, tolerance] of [
    ['Truncation at 48', 48.1],
    ['Dither to 60', 60, 1],
    ['per address bit', 20 * Math.log10(15)],
    ['Feedforward', 86, 0.5],
    ['Best and worst', 44.2],
  ]) {
    await run(name);
    await shows('sfdr', sfdr, tolerance);
  }
  await run('A quarter');
  expect(await page.locator('.finding').innerText()).toContain('65,536 of 65,536');
  await run('Purer than');
  await expect.poll(() => shown('sfdr')).toBeGreaterThan(160);
  await expect
    .poll(async () =>
      Number(/oscillator: SFDR ([\d.]+)/.exec(await page.locator('.legend').innerText())?.[1]),
    )
    .toBeLessThan(155);
});

test('settings survive a reload, and a damaged link or preset changes nothing', async () => {
  const { page, type } = await open({ start: false });
  const address = () => page.getByRole('slider', { name: 'Address B' }).getAttribute('aria-valuenow');
  await type('Address B value', '11');
  await page.reload();
  expect(await address()).toBe('11');
  await page.evaluate(() => location.assign('#phaseBits=5&dither=lots&v=1'));
  await expect.poll(() => page.getByRole('alert').innerText()).toMatch(/damaged.*dither must be one of/);
  await page.getByRole('tab', { name: 'Files' }).click();
  const load = (buffer) =>
    page
      .locator('input[accept=".json"]')
      .setInputFiles({ name: 'mine.json', mimeType: 'application/json', buffer });
  await load(Buffer.from('{"version": 1, "settings": {"phaseBits": 5'));
  await expect.poll(() => page.getByRole('alert').innerText()).toMatch(/mine.json: not valid JSON/);
  expect(await address()).toBe('11');
  await load(readFileSync(new URL('../fixtures/preset-v1.json', import.meta.url)));
  await expect.poll(address).toBe('10');
});

test('the WAV download is the reference buffer, and a dropped capture is measured', async () => {
  const { page, shows } = await open({ start: false });
  await page.getByRole('tab', { name: 'Files' }).click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'Download WAV' }).click(),
  ]);
  const wav = readFileSync(await download.path());
  const { q } = VECTORS.find(({ name }) => name === 'truncation');
  expect(q.map((_, n) => wav.readInt16LE(44 + 2 * n))).toEqual(q);

  const bytes = [
    ...wavFile(
      tones(4096, [
        [0.1, -6],
        [0.27, -77],
      ])[0],
      { bits: 24 },
    ),
  ];
  await page.evaluate((content) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([Uint8Array.from(content)], 'capture.wav'));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
  }, bytes);
  await shows('sfdr', 71);
});

test('the wheel steps by hand, and drawing stops when the tab is hidden', async () => {
  const { page } = await open();
  await page.getByRole('tab', { name: 'Datapath' }).click();
  await page.getByRole('button', { name: 'Reset' }).click();
  await page.getByRole('button', { name: 'Step' }).click();
  expect(await page.locator('.registers .kept').innerText()).toBe('00001001');
  await page.getByRole('tab', { name: 'Scope' }).click();
  const strokes = (hidden) =>
    page.evaluate(async (value) => {
      Object.defineProperty(document, 'hidden', { value, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
      await new Promise((resolve) => setTimeout(resolve, 50));
      let count = 0;
      CanvasRenderingContext2D.prototype.stroke = () => count++;
      await new Promise((resolve) => setTimeout(resolve, 400));
      return count;
    }, hidden);
  await expect.poll(() => strokes(false)).toBeGreaterThan(0);
  expect(await strokes(true)).toBe(0);
});

test.each([
  [1440, 900],
  [390, 844],
])('at %i × %i every tab fits the width, with no serious axe violation', async (width, height) => {
  const { page } = await open({ viewport: { width, height } });
  const piano = await page.locator('.piano').boundingBox();
  expect(piano.y + piano.height).toBeLessThan(width > 1000 ? height : 2 * height);
  const tabs = await page.getByRole('tab').allInnerTexts();
  for (const name of [...tabs, 'Hardware', 'Designer', 'AD9837', 'Export']) {
    await page.getByRole('tab', { name, exact: true }).click();
    // All but the tabs is the same each time.
    const { violations } = await new AxeBuilder({ page })
      .include(name === tabs[0] ? 'html' : '.bench > .tabs')
      .analyze();
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  }
});
