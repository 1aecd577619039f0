import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { usePage } from '../support/page.ts';

const open = usePage(['--use-fake-device-for-media-stream', '--use-fake-ui-for-media-stream']);

test.each([
  ['popovers', () => delete HTMLElement.prototype.showPopover],
  ['the :has() selector', () => Object.assign(CSS, { supports: () => false })],
  ['OffscreenCanvas', () => delete globalThis.OffscreenCanvas],
  ['the array methods of 2023', () => delete Array.prototype.toSorted],
  ['ARIA properties', () => delete Element.prototype.ariaSelected],
])('a browser without %s is told that it is too old', async (feature, before) => {
  const { page } = await open({ before, start: false });
  await page.waitForLoadState('networkidle');
  const text = await page.locator('#placeholder-text').textContent();
  expect(text).toMatch(/^This browser is too old/);
  expect(text).toContain(`It lacks ${feature}.`);
});

test('the message, the build and the manual name the same oldest browsers', () => {
  const target = /target: (.*)/.exec(readFileSync('vite.config.ts', 'utf8'))[1];
  const [, chrome, firefox, safari] = /chrome(\d+).*firefox(\d+).*safari(\d+)/.exec(target);
  for (const path of ['src/ui/public/check-browser.js', 'README.md', 'docs/page.md']) {
    const text = readFileSync(path, 'utf8').replace(/\s+/g, ' ');
    for (const name of [`Edge ${chrome}`, `Firefox ${firefox}`, `Safari ${safari}`])
      expect(text, path).toContain(name);
  }
});

/** Stands in for Safari, which refuses the microphone to a session for playback. */
function standInSession() {
  navigator.audioSession = { type: 'auto' };
  const getUserMedia = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
  navigator.mediaDevices.getUserMedia = async (wanted) => {
    if (navigator.audioSession.type === 'playback') throw new Error('the session is for playback');
    if (globalThis.refuses) throw new Error('permission denied');
    return getUserMedia(wanted);
  };
}

test('the audio session is for playback, except while the microphone is open', async () => {
  const { page } = await open({ before: standInSession, hash: '#workspace=radio&v=1', start: false });
  const type = () => page.evaluate(() => navigator.audioSession.type);
  const input = (name) => page.getByRole('radio', { name, exact: true });
  await input('loop').waitFor();
  expect(await type()).toBe('auto');
  await page.getByRole('button', { name: 'Start audio' }).click();
  expect(await type()).toBe('playback');
  await input('microphone').click();
  await expect.poll(() => input('microphone').isChecked()).toBe(true);
  expect(await type()).toBe('play-and-record');
  await input('loop').click();
  await expect.poll(type).toBe('playback');
  await page.evaluate(() => Object.assign(globalThis, { refuses: true }));
  await input('microphone').click();
  await page.getByText('permission denied').waitFor();
  expect(await type()).toBe('playback');
});
