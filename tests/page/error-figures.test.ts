import { expect, test } from 'vitest';
import { usePage } from '../support/page.ts';

const open = usePage();

test('a chord shows its signal over its error, a steady tone its own figures, and silence neither', async () => {
  const { page, shows, shown } = await open({ hash: '#workspace=bench&v=1' });
  const figure = (name) => page.locator(`[data-figure=${name}] dd`);
  const verdict = () => page.locator('.verdict').innerText();
  await shows('sinad', 43, 0.3);
  expect(await figure('signalToError').isVisible()).toBe(false);

  for (const key of 'adg') await page.keyboard.down(key);
  await figure('signalToError').waitFor();
  // Each of the three notes has a spur 255 times smaller than itself.
  await shows('errorLine', -10 * Math.log10(3 * 255 ** 2), 0.4);
  await shows('signalToError', 43, 0.3);
  expect(await figure('sfdr').isVisible()).toBe(false);
  expect(await page.locator('.legend .error').innerText()).toBe('Their error');

  await page.locator('header').getByText('Dither').click();
  await shows('signalToError', 40, 0.3);
  await expect.poll(verdict).toMatch(/only the noise floor/);
  expect(await shown('errorLine')).toBeLessThan(-58);

  for (const key of 'adg') await page.keyboard.up(key);
  await expect.poll(() => figure('signalToError').textContent()).toMatch(/^—/);
  await expect.poll(verdict).toMatch(/^Silence/);
});
