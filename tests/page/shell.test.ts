import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { periodogramFor } from '../../src/analysis/periodogram.ts';
import { CLI } from '../support/cli.ts';
import { midiFile } from '../support/midi.ts';
import { downloadOf, dropFiles, usePage } from '../support/page.ts';

const open = usePage();
const BENCH = { hash: '#workspace=bench&v=1' };

test('the test tone has its spurs, dither melts them, keys play notes and Space keys the carrier', async () => {
  const { page, heard, hears, hearsSilence, shows } = await open(BENCH);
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
  await expect.poll(() => page.locator('[data-word=FCW]').innerText()).toContain('261.63 Hz');
  await page.keyboard.down('Space');
  await hears('frequency', 461.63);
  await expect.poll(() => page.locator('[data-word=FCW]').innerText()).toContain('461.63 Hz');
  await page.keyboard.up('Space');
  expect(await page.getByRole('switch', { name: 'Dither' }).isChecked()).toBe(true);
  await page.keyboard.up('KeyA');
  await hearsSilence();
  await expect.poll(() => page.locator('[data-word=ACW]').innerText()).toContain('0x00000');
});

test('the keys play in Play, Radio and Bench, after Start audio from the keyboard, and after Enter in a field', async () => {
  const { page, hears, type } = await open({ start: false, hash: '#cycles=0.02&ditherAmount=0.5&v=1' });
  await page.getByRole('button', { name: 'Start audio' }).press('Enter');
  await hears('sinad', 43, 1);
  await page.keyboard.down('Space');
  await expect.poll(() => page.locator('[data-word=FCW]').innerText()).toMatch(/1\.(082|16) kHz/);
  await page.keyboard.up('Space');
  await type('Volume value', '-12');
  for (const [name, key, frequency] of [
    ['Play', 'KeyA', 261.63],
    ['Radio', 'KeyH', 440],
    ['Bench', 'KeyA', 261.63],
  ]) {
    await page.getByRole('tab', { name }).click();
    await page.keyboard.down(key);
    await hears('frequency', frequency);
    await page.keyboard.up(key);
  }
  await page.reload();
  expect(await page.getByRole('tab', { name: 'Bench' }).getAttribute('aria-selected')).toBe('true');
});

test('Error only plays the error of a held note, and its badge says the gain and ends it', async () => {
  const { page, ear, hears, shows } = await open(BENCH);
  await page.keyboard.down('KeyH');
  await page.getByRole('switch', { name: 'Error only' }).click();
  const carrierShare = async () => {
    const { samples, clock } = await ear();
    const powers = periodogramFor(16384).powers([samples]);
    return Math.max(...powers) > 1e-6 ? powers[Math.round((440 * 16384) / clock)] / Math.max(...powers) : 1;
  };
  await expect.poll(carrierShare).toBeLessThan(0.01);
  await shows('frequency', 440);
  await page.getByRole('button', { name: /Error only \+\d+ dB/ }).click();
  await hears('frequency', 440);
});

test('the screen leaves a ghost, freezes, marks peaks and saves a picture', async () => {
  const { page, shows, shown, hears } = await open();
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  await shows('sfdr', 48.1);
  await press('Delta');
  await expect.poll(() => page.locator('.cursor-text').innerText()).toMatch(/Δ .* −48\.[0-2] dB/);
  await press('Freeze');
  await page.getByRole('switch', { name: 'Dither' }).click();
  await hears('sinad', 40.1, 0.3);
  expect(await shown('sinad')).toBeCloseTo(43, 0);
  for (const name of ['Freeze', 'Max hold']) await press(name);
  await expect.poll(() => page.locator('.legend').innerText()).toMatch(/Before the last change\s+Max hold/);
  await press('View');
  const picture = await downloadOf(page, 'Save PNG');
  expect(picture.toString('latin1', 1, 4)).toBe('PNG');
  expect(picture.readUInt32BE(16)).toBe(Math.floor((await page.locator('.glass').boundingBox()).width));
});

test('settings survive a reload, a damaged link or preset changes nothing, and every dropped file is opened', async () => {
  const { page, type } = await open({ start: false, hash: '#workspace=bench&v=1' });
  const address = () => page.getByRole('slider', { name: 'Address B' }).getAttribute('aria-valuenow');
  await type('Address B value', '11');
  await page.reload();
  expect(await address()).toBe('11');
  await page.evaluate(() => location.assign('#phaseBits=5&dither=lots&v=1'));
  await expect.poll(() => page.getByRole('alert').innerText()).toMatch(/damaged.*dither must be one of/);
  expect(await address()).toBe('11');
  await dropFiles(page, {
    'mine.json': '{"version": 1, "settings": {"phaseBits": 5',
    'preset.json': readFileSync(new URL('../fixtures/preset-v1.json', import.meta.url)),
    'song.mid': midiFile([[0, 0x90, 81, 100, 0xa0, 0, 81, 0]]),
  });
  await expect.poll(() => page.getByRole('alert').innerText()).toMatch(/mine.json: not valid JSON/);
  expect(await address()).toBe('10');
  await page.getByRole('button', { name: 'Song: song.mid' }).click();
  await page.getByRole('button', { name: 'Undo' }).click();
  expect(await address()).toBe('11');
});

test('a take is saved, asked about, rendered to the same bytes, and played again', async () => {
  const { page, hears, hearsSilence } = await open(BENCH);
  const wouldAsk = () => page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));
  await page.keyboard.down('KeyH');
  await hears('frequency', 440);
  await page.getByRole('button', { name: 'Record', exact: true }).click();
  await page.getByRole('switch', { name: 'Dither' }).click();
  await expect.poll(() => page.getByRole('timer').innerText()).toMatch(/0:0[2-9]/);
  await page.getByRole('button', { name: 'Stop recording' }).click();
  await page.keyboard.up('KeyH');
  const recording = await downloadOf(page, 'Save recording');
  expect(await wouldAsk()).toBe(true);
  const take = await downloadOf(page, 'Save take');
  expect(await wouldAsk()).toBe(false);
  expect((await downloadOf(page, 'Save MIDI')).toString('latin1', 0, 4)).toBe('MThd');
  const rendered = execFileSync(process.execPath, [CLI, 'render', '-', '-o', '-', '--format', 'wav'], {
    input: take,
    maxBuffer: 2 ** 26,
  });
  expect(rendered.equals(recording)).toBe(true);
  await hearsSilence();
  await dropFiles(page, { 'take.json': take });
  await hears('frequency', 440);
});

test('drawing stops while the tab is hidden', async () => {
  const { page } = await open();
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

test('a refused value is explained, and the sound goes on', async () => {
  const { page, hears, type } = await open({ hash: '#workspace=bench&v=1' });
  await type('Frequency value', '1k');
  await type('Frequency value', '900 kHz');
  expect(await page.getByRole('alert').innerText()).toMatch(/beyond clock\/2.*alias/);
  await hears('frequency', 1000);
});

test.each([
  [() => Object.defineProperty(globalThis, 'isSecureContext', { value: false }), /secure context.*https/],
  [() => Object.assign(globalThis, { AudioWorkletNode: undefined }), /no AudioWorklet.*Use a current/],
])('a browser that cannot run it is told what to do (%#)', async (before, advice) => {
  const { page } = await open({ before, start: false });
  await expect.poll(() => page.getByRole('alert').innerText()).toMatch(advice);
});
