import { expect, test } from 'vitest';
import { usePage } from '../support/page.ts';

const open = usePage();

test('the test tone has its spurs, dither melts them, keys play notes and Space keys the carrier', async () => {
  const { page, heard, hears, hearsSilence, shows } = await open();
  await hears('sfdr', 48.1, 0.2);
  await hears('level', -18, 0.2);
  await hears('frequency', 0.036 * (await heard()).clock);
  await shows('sfdr', 48.1);

  await page.getByRole('switch', { name: 'Dither' }).click();
  await hears('sinad', 40.1, 0.3);
  await expect.poll(heard).toMatchObject({ sfdrIsNoiseFloor: true });
  await expect.poll(() => page.locator('.verdict').innerText()).toMatch(/noise floor.*3 dB of SINAD/);

  await page.keyboard.down('KeyA');
  await hears('frequency', 261.63);
  expect(await page.getByRole('switch', { name: 'Test tone' }).isChecked()).toBe(false);
  await page.keyboard.down('Space');
  await hears('frequency', 461.63);
  await page.keyboard.up('Space');
  expect(await page.getByRole('switch', { name: 'Dither' }).isChecked()).toBe(true);

  await page.getByRole('radio', { name: 'PSK' }).click();
  await page.keyboard.down('Space');
  await expect.poll(() => page.locator('[data-word=PCW]').innerText()).toContain('0x800000');
  await page.getByRole('radio', { name: 'ASK' }).click();
  await hearsSilence();
  await page.keyboard.up('Space');
  await page.keyboard.up('KeyA');
  await page.keyboard.down('KeyW');
  await hears('frequency', 277.18);
  await page.keyboard.up('KeyW');
  await hearsSilence();
});

test('a refused value is explained, and the sound goes on', async () => {
  const { page, hears, type } = await open();
  await type('Frequency value', '1k');
  await type('Frequency value', '900 kHz');
  expect(await page.getByRole('alert').innerText()).toMatch(/beyond clock\/2.*alias/);
  await hears('frequency', 1000);
});

test('the sound comes back after a suspension', async () => {
  const { page, hears } = await open();
  await hears('sfdr', 48.1, 0.2);
  await page.evaluate(() => [...globalThis.contexts].find(({ state }) => state === 'running').suspend());
  await page.getByRole('slider', { name: 'Address B' }).press('ArrowUp');
  await hears('sfdr', 54.2, 0.3);
  await hears('level', -18, 0.2);
});

test.each([
  [() => Object.defineProperty(globalThis, 'isSecureContext', { value: false }), /secure context.*https/],
  [() => Object.assign(globalThis, { AudioWorkletNode: undefined }), /no AudioWorklet.*Use a current/],
])('a browser that cannot run it is told what to do (%#)', async (before, advice) => {
  const { page } = await open({ before, start: false });
  await expect.poll(() => page.getByRole('alert').innerText()).toMatch(advice);
});
