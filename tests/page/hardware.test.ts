import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { usePage } from '../support/page.ts';

const openPage = usePage();

async function openTool(name) {
  const opened = await openPage({ start: false });
  const { page } = opened;
  for (const tab of ['Hardware', name]) await page.getByRole('tab', { name: tab }).click();
  const panel = page.getByRole('tabpanel', { name });
  return {
    ...opened,
    panel,
    press: (label) => panel.getByRole('button', { name: label, exact: true }).click(),
    reads: (selector) => expect.poll(() => page.locator(selector).innerText()),
    async enter(label, text) {
      await panel.getByRole('textbox', { name: label }).fill(text);
      await page.keyboard.press('Enter');
    },
  };
}

test('a radio-rate design is heard at the same cycles/sample, and labelled in its own hertz', async () => {
  const { page, press, enter, reads, hears, heard } = await openTool('Calculator');
  await reads('.readout').toMatch(/412316860/);
  await enter('FCW', '0x20000001');
  await reads('.readout').toMatch(/62\.500000116\d* MHz/);
  await press('Listen');
  await hears('frequency', (await heard()).clock / 8);
  await reads('[data-figure=frequency] dd').toBe('62.5 MHz');
  await page.keyboard.down('h');
  await reads('[data-figure=frequency] dd').toMatch(/^(440|439\.99)[\d.]* Hz/);
});

test("a design's SFDR is what the page then measures", async () => {
  const { panel, press, enter, shows } = await openTool('Designer');
  await enter('SFDR', '60');
  await press('Design');
  await press('Listen to plain');
  const cells = await panel.getByRole('row', { name: /plain/ }).getByRole('cell').allInnerTexts();
  expect(cells[3]).toBe('11');
  await shows('sfdr', Number(cells[7]));
});

test("the AD9837's own codes are heard, and its mistakes shown", async () => {
  const { panel, press, reads, hears, heard } = await openTool('AD9837');
  const words = panel.getByRole('textbox', { name: 'SPI words' });
  await words.fill('2100 50C7 4000 C000');
  await reads('.hardware .problem:visible').toMatch(/RESET is left on/);
  await words.fill('2100 50C7 4000 C000 2002');
  await press('Listen at true pitch');
  await hears('frequency', 400, 0.5);
  // A triangle's third harmonic is a ninth of its first.
  await hears('sfdr', 20 * Math.log10(9));
  await words.fill('2100 4000 4400 C000 2020');
  await press('Listen');
  await hears('frequency', (await heard()).clock / 32);
});

test('the table that is saved is the one in the controls', async () => {
  const { page, press } = await openTool('Export');
  const [download] = await Promise.all([page.waitForEvent('download'), press('Save table')]);
  const lines = readFileSync(await download.path(), 'utf8')
    .trim()
    .split('\n');
  expect([lines.length, lines[64], lines[192]]).toEqual([256, '7FFF', '8001']);
});
