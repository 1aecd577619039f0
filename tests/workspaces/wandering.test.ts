import { expect, test } from 'vitest';
import { dropFiles, usePage } from '../support/page.ts';
import { seeded } from '../support/released.ts';

const open = usePage();
const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const openTab = (page, name) => page.getByRole('tab', { name, exact: true }).click();
const textOf = (page, selector) => expect.poll(() => page.locator(selector).innerText());
const placeOf = (page) => textOf(page, '.masthead [role=tab][aria-selected=true]');

/** Nothing sounds, and a key then sounds at its pitch. */
async function expectPlayable({ page, hearsSilence, heard }) {
  await hearsSilence();
  await page.keyboard.down('KeyH');
  await textOf(page, '[data-word=FCW]').toMatch(/ 440 Hz/);
  await expect.poll(async () => (await heard()).status).not.toBe('silent');
  await page.keyboard.press('Escape');
  await page.keyboard.up('KeyH');
}

test('a lesson stays in Learn, is resumed there, and goes to Bench only when asked', async () => {
  const tools = await open();
  const { page, hears, heard } = tools;
  await press(page, 'FCW and resolution');
  const { clock } = await heard();
  const coarse = (Math.round((440 / clock) * 256) * clock) / 256;
  await hears('frequency', coarse);
  await page.keyboard.press('KeyA');
  await textOf(page, '.notices').toMatch(/Open Play/);
  await openTab(page, 'Play');
  await expectPlayable(tools);
  await textOf(page, '.sounds-card').toMatch(/Warm FM keys/);
  await openTab(page, 'Learn');
  await hears('frequency', coarse);
  await page.reload();
  await press(page, 'Start audio');
  await press(page, 'Open in Bench');
  await placeOf(page).toMatch(/Bench/i);
  await hears('frequency', coarse);
  await press(page, 'Undo');
  await hears('sfdr', 72.2, 0.5);
});

test('Back and Forward go through workspaces and lessons, and leave the settings', async () => {
  const { page, hears, type } = await open();
  await press(page, 'Aliasing');
  await press(page, 'Truncation');
  await openTab(page, 'Radio');
  await openTab(page, 'Bench');
  await type('Address B value', '11');
  for (const place of [/Radio/i, /Learn/i]) {
    await page.goBack();
    await placeOf(page).toMatch(place);
  }
  await page.goBack();
  await textOf(page, '.lesson h2').toBe('Aliasing');
  await hears('frequency', 2000);
  await page.goBack();
  await textOf(page, '.lesson h2').toBe('Hear how a DDS works');
  for (let k = 0; k < 4; k++) await page.goForward();
  await placeOf(page).toMatch(/Bench/i);
  await hears('sfdr', 66.2, 0.3);
  expect(page.url()).toMatch(/phaseBits=11&workspace=bench/);
});

test('a preset that is dropped on a lesson opens in Bench, and leaves the lesson as it was', async () => {
  const { page, hears } = await open();
  await press(page, 'Truncation');
  await dropFiles(page, { 'mine.json': '{"version": 1, "settings": {"phaseBits": 10}}' });
  await placeOf(page).toMatch(/Bench/i);
  await hears('sfdr', 60.2, 0.3);
  await openTab(page, 'Learn');
  await hears('sfdr', 48.1, 0.3);
});

test('after a seeded walk by the mouse and the keys, Play and Learn still do their jobs', async () => {
  const tools = await open();
  const { page, hears } = tools;
  const { pick } = seeded(21);
  const flip = (name) => page.getByRole('switch', { name, exact: true }).click();
  const visits = {
    Learn: () => press(page, pick('FCW and resolution', 'Keying and hopping', 'Aliasing')),
    Play: () => page.getByRole('radio', { name: pick('Organ', 'Pad'), exact: true }).click(),
    Radio: () =>
      pick(
        () => flip('Hop'),
        () => page.getByRole('radio', { name: 'ASK', exact: true }).click(),
      )(),
    Bench: () =>
      pick(
        () => tools.type('Accumulator N value', '8'),
        () => flip('Error only'),
      )(),
  };
  for (let round = 0; round < 3; round++) {
    for (let step = 0; step < 5; step++) {
      const name = pick(...Object.keys(visits));
      await openTab(page, name);
      await visits[name]();
      await page.keyboard.press(pick('Digit1', 'Space', 'KeyD', 'Control+z'));
    }
    await openTab(page, 'Play');
    await expectPlayable(tools);
  }
  await openTab(page, 'Learn');
  await page.locator('.steps [aria-pressed=true]').waitFor();
  await press(page, 'Aliasing');
  await hears('frequency', 2000);
});
