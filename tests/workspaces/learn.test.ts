import AxeBuilder from '@axe-core/playwright';
import { expect, test } from 'vitest';
import { LESSONS } from '../../src/ui/learn/lessons.ts';
import { usePage } from '../support/page.ts';

const open = usePage();
const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const violations = async (page, within) =>
  (await new AxeBuilder({ page }).include(within).analyze()).violations.map(
    ({ id, nodes }) => `${id}: ${nodes[0].html}`,
  );

test('Learn opens first on a welcome, which keeps a link’s settings and starts no sound', async () => {
  const { page, hears, shows } = await open({ hash: '#phaseBits=10&v=1', start: false });
  await page.getByRole('heading', { name: 'Hear how a DDS works' }).waitFor();
  await page.getByRole('button', { name: 'More' }).focus();
  await page.keyboard.press('Tab');
  await page.keyboard.press('Tab');
  expect(await page.locator(':focus').innerText()).toBe(LESSONS[0].title);
  await press(page, 'Start audio');
  await shows('sfdr', 60.2);
  await press(page, 'Truncation');
  await hears('sfdr', 48.1, 0.15);
  await page.getByRole('tab', { name: 'Bench' }).click();
  await shows('sfdr', 60.2);
});

test('Next goes through every lesson, each of which fits, draws its picture and passes axe', async () => {
  const { page } = await open();
  for (const { title } of LESSONS) {
    await press(page, 'Next lesson');
    expect(await page.locator('.lesson h2').innerText()).toBe(title);
    expect(await page.locator('.lesson').evaluate((card) => card.scrollHeight - card.clientHeight)).toBe(0);
    const colored = (canvas) =>
      new Uint32Array(
        canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.buffer,
      ).some((pixel) => pixel >>> 24 > 0 && Math.abs((pixel & 255) - ((pixel >> 16) & 255)) > 50);
    await expect.poll(() => page.locator('.figures-slot canvas').first().evaluate(colored)).toBe(true);
    if (['Aliasing', 'Truncation', 'Keying and hopping'].includes(title))
      expect(await violations(page, '.learn')).toEqual([]);
  }
});

test('steps play and say their figures, Space keys, and the browser’s oscillator keeps to its lesson', async () => {
  const { page, hears, hearsSilence, shows, shown } = await open({ start: false });
  await press(page, 'Feedforward');
  await shows('sfdr', 86, 1);
  await press(page, 'Off');
  await shows('sfdr', 48.1);
  expect(await page.locator('.learn .note').innerText()).toMatch(/48\.1\sdB/);

  await page.getByRole('button', { name: 'Keying and hopping' }).press('Enter');
  await page.keyboard.down('Space');
  await hears('frequency', 950);
  await page.keyboard.up('Space');
  await press(page, 'ASK');
  await hearsSilence();

  await press(page, 'Next lesson');
  await shows('sfdr', 166, 2);
  const other = page.locator('.legend .other');
  const browser = Number(/SFDR ([\d.]+)/.exec(await other.filter({ hasText: /SFDR \d/ }).innerText())[1]);
  expect(await shown('sfdr')).toBeGreaterThan(browser + 10);
  await press(page, 'Welcome');
  await shows('sfdr', 48.1);
  expect(await other.textContent()).toBe('');
});

test('the blind test hides what it plays, wants all three heard, and ends in a result', async () => {
  const { page, heard } = await open({ start: false });
  await press(page, 'Blind test');
  await press(page, 'Start the test');
  expect(await page.getByRole('button', { name: 'X differs' }).getAttribute('aria-disabled')).toBe('true');
  const [spurs, words] = [[], new Set()];
  for (const name of 'XYZ') {
    await press(page, `Listen to ${name}`);
    await page.getByRole('button', { name: `Listen to ${name}`, pressed: true }).waitFor();
    const from = Number(await page.locator('[data-sample]').getAttribute('data-sample'));
    await page.waitForFunction(
      (end) => document.querySelector('[data-sample]').dataset.sample > end,
      from + 32768,
    );
    await expect.poll(async () => (await heard()).status).toBe('ok');
    spurs.push((await heard()).sfdr < 40);
    words.add(await page.locator('.masthead').innerText());
  }
  expect(words.size).toBe(1);
  const odd = spurs.findIndex((each) => spurs.indexOf(each) === spurs.lastIndexOf(each));
  await press(page, `${'XYZ'[odd]} differs`);
  expect(await page.locator('.progress').innerText()).toBe('Right. Round 2 of 24, at B = 7.');
  expect(await violations(page, '.learn')).toEqual([]);

  await page.locator('.round').evaluate(async (round) => {
    const [, y, z, answer] = round.querySelectorAll('button');
    while (!round.hidden) {
      for (const button of answer.ariaDisabled ? [y, z] : [answer]) button.click();
      await new Promise((resolve) => setTimeout(resolve, 60));
    }
  });
  expect(await page.locator('.result:focus').innerText()).toMatch(/threshold/i);
});

test('on a phone the lesson starts under its picture, and leads to its section of the manual', async () => {
  const { page } = await open({ viewport: { width: 320, height: 568 } });
  await press(page, 'Truncation');
  const [picture, title] = await Promise.all(
    ['.learn > .picture', '.lesson h2'].map((part) => page.locator(part).boundingBox()),
  );
  expect(title.y).toBeGreaterThan(picture.y + picture.height);
  expect(title.y + title.height).toBeLessThan(568);

  const opened = page.waitForEvent('popup');
  await page.getByRole('link', { name: 'Read more in the manual' }).click();
  const manual = await opened;
  await manual.waitForLoadState();
  expect(await manual.locator(':target').innerText()).toBe('Truncation');
  const faults = () => ({
    pictures: [...document.images].filter((image) => image.naturalWidth === 0).length,
    across: document.documentElement.scrollWidth - innerWidth,
  });
  expect(await manual.evaluate(faults)).toEqual({ pictures: 0, across: 0 });
  expect(await violations(manual, 'html')).toEqual([]);
});
