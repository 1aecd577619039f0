import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { bytesSource, openCapture } from '../../src/formats/capture.ts';
import { encodeWav } from '../../src/formats/wav-writer.ts';
import { demodulate, modulate } from '../../src/index.ts';
import { streamPlan } from '../../src/kernel/stream-plan.ts';
import { prose } from '../support/air.ts';
import { usePage } from '../support/page.ts';

const wavOf = (text, options) => Buffer.concat([...encodeWav(streamPlan(modulate(text, options)))]);
const folder = mkdtempSync(join(tmpdir(), 'phasewheel-'));
const room = join(folder, 'room.wav');
writeFileSync(room, wavOf('across the room. ', { mode: 'fsk', acw: 20_000 }));
afterAll(() => rmSync(folder, { recursive: true }));
const openPage = usePage([
  '--use-fake-ui-for-media-stream',
  '--use-fake-device-for-media-stream',
  `--use-file-for-fake-audio-capture=${room}`,
]);

async function openModem(hash, options = {}) {
  const opened = await openPage({ hash: `#${hash}&v=1`, ...options });
  const { page } = opened;
  await page.getByRole('tab', { name: 'Modem' }).click();
  return {
    ...opened,
    box: page.getByRole('textbox', { name: 'Text to send' }),
    press: (name) => page.getByRole('button', { name, exact: true }).click(),
    reads: (selector) => expect.poll(() => page.locator(selector).innerText()),
  };
}

test.each([
  ['modemMode=16qam', '<b>é</b> 世界', '<b>é</b> 世界'],
  ['modemMode=4fsk&hop=true', 'hop', 'hop'],
  ['modemMode=rtty', 'ry 73', 'RY 73'],
  ['modemMode=morse', 'eti', 'ETI'],
])('typed text goes out as it is typed, and comes back: %s', async (hash, typed, expected) => {
  const { box, reads } = await openModem(hash, { start: false });
  await box.pressSequentially(typed, { delay: 60 });
  await reads('.received').toBe(expected);
  await reads('.error-rate').toMatch(/^BER 0 \(0 of [1-9]/);
});

test('the loop finds the offset, and the error rate is what theory says', async () => {
  const { page, box, reads } = await openModem(
    'modemMode=bpsk&modemBaud=1200&modemFollows=false&channelEbN0=6&channelOffset=-40',
  );
  await box.fill(prose(600));
  await reads('.lock').toBe('Locked');
  await reads('.lock').toBe('Received, CRC bad');
  const rate = Number(/BER (\S+)/.exec(await page.locator('.error-rate').innerText())[1]);
  // Theory gives 2.4e-3 here, and these 1.5 dB to each side.
  expect(rate).toBeGreaterThan(4e-4);
  expect(rate).toBeLessThan(8.8e-3);
  await page.getByRole('slider', { name: 'Noise' }).press('End');
  await box.fill('again');
  await reads('.lock').toBe('Received, CRC good');
  await reads('.loop-fcw').toMatch(/−(39\.[5-9]|40\.[0-4])\d Hz/);
});

test('symbols stay on their samples while the page is blocked', async () => {
  const { page, box, press, reads } = await openModem('modemMode=qpsk&modemBaud=1234&modemFollows=false');
  await box.fill(prose(600));
  await page.evaluate(() => {
    for (const until = performance.now() + 1500; performance.now() < until; );
  });
  await reads('.received').toBe(prose(600));
  await reads('.lock').toBe('Received, CRC good');
  await page.getByRole('tab', { name: 'Files' }).click();
  const [download] = await Promise.all([page.waitForEvent('download'), press('Download recording')]);
  const capture = openCapture(bytesSource(readFileSync(await download.path())));
  const [played] = capture.read(0, capture.length, 1);
  const options = { mode: 'qpsk', baud: 1234, clock: capture.clock };
  const [{ at }] = demodulate(played, options);
  const end = played.findLastIndex((sample) => sample !== 0) + 1;
  expect(Math.abs(end - at - ((63 + 4 * 608) * capture.clock) / 1234)).toBeLessThan(3);
});

test('a long message stops at once, and the next is received', async () => {
  const { box, press, reads, hearsSilence } = await openModem('modemMode=bpsk');
  await box.fill(prose(50_000));
  await reads('.lock').toBe('Locked');
  await press('Stop');
  await hearsSilence();
  await box.fill('next');
  await reads('.received').toMatch(/next$/);
});

test('a note ends a repeating message, and becomes the carrier of the next', async () => {
  const { page, press, hears, reads } = await openModem('modemMode=bpsk');
  await page.getByRole('switch', { name: 'Repeat' }).click();
  await reads('.lock').toBe('Locked');
  await page.keyboard.down('k');
  await hears('frequency', 523.25);
  await press('Clear');
  await press('Send');
  await reads('[data-word=FCW]').toMatch(/523\.25 Hz/);
  await reads('.received').toMatch(/LAZY DOG/);
});

test('a sweep is heard passing through its range', async () => {
  const { press, ear, hearsSilence } = await openModem('sweepFrom=5000&sweepTo=5100&sweepSeconds=3');
  await press('Sweep');
  const risesPerSecond = async () => {
    const { samples, clock } = await ear();
    return (samples.filter((sample, n) => sample >= 0 && samples[n - 1] < 0).length * clock) / samples.length;
  };
  await expect.poll(async () => Math.abs((await risesPerSecond()) - 5050)).toBeLessThan(30);
  await hearsSilence();
});

test('digits pick symbols and channels of the held note, and Space adds to them', async () => {
  const { page, hears, reads } = await openModem('modemMode=4fsk&hopChannels=[1000,3000]');
  await page.keyboard.down('h');
  await page.keyboard.press('2');
  await hears('frequency', 440 + 300);
  await reads('[data-word=FCW]').toMatch(/740 Hz/);
  await page.getByRole('switch', { name: 'Hop' }).click();
  await page.keyboard.press('1');
  await page.keyboard.down('Space');
  await hears('frequency', 3000 + 200);
});

test('a plan past clock/2 or a letter that RTTY lacks is refused, and the tone goes on', async () => {
  const { page, box, press, type, hears, heard, reads } = await openModem('modemMode=rtty');
  await box.fill('é');
  await reads('[role=alert]').toMatch(/"é" at character 1/);
  await type('Carrier', '40k');
  await press('Send');
  await reads('[role=alert]').toMatch(/passes clock\/2/);
  await hears('frequency', 0.036 * (await heard()).clock);
  expect(await page.locator('.received').innerText()).toBe('');
});

test('it decodes a WAV file, and the microphone', async () => {
  const { page, reads } = await openModem('modemMode=fsk');
  const choose = (buffer) =>
    page.getByLabel('Decode a WAV…').setInputFiles({ name: 'a.wav', mimeType: 'audio/wav', buffer });
  await choose(wavOf('from a file', { mode: 'fsk', clock: 22_050 }));
  await reads('.received').toBe('from a file');
  await choose(wavOf('other', { mode: 'qpsk' }));
  await reads('[role=alert]').toMatch(/a\.wav: no signal found/);
  await page.getByRole('radio', { name: 'microphone' }).click();
  await reads('.received').toMatch(/across the room/);
});
