import AxeBuilder from '@axe-core/playwright';
import { expect, test } from 'vitest';
import { usePage } from '../support/page.ts';

const open = usePage();

/** Runs in the page: how far the page and the open workspace can be scrolled. */
function overflow() {
  const boxes = [document.documentElement, document.querySelector('main > [role=tabpanel]:not([hidden])')];
  const most = (excess) => Math.max(...boxes.map(excess));
  return {
    across: most((box) => box.scrollWidth - box.clientWidth),
    down: most((box) => box.scrollHeight - box.clientHeight),
  };
}

test.each([
  [1366, 768],
  [320, 568],
])(
  'at %i × %i every workspace fits, keeps the header and its plot in view, and passes axe',
  async (width, height) => {
    const { page } = await open({ viewport: { width, height } });
    const alwaysShown = [
      ...['Stop audio', 'Record'].map((name) => page.getByRole('button', { name, exact: true })),
      ...['Dither', 'Error only'].map((name) => page.getByRole('switch', { name, exact: true })),
      ...['FCW', 'PCW', 'ACW'].map((name) => page.locator(`[data-word=${name}]`)),
      page.getByRole('slider', { name: 'Volume' }),
    ];
    const plot = page.locator('.workspace > .picture canvas:visible').first();
    for (const name of ['Learn', 'Play', 'Radio', 'Bench']) {
      await page.getByRole('tab', { name, exact: true }).click();
      await plot.waitFor();
      const { violations } = await new AxeBuilder({ page }).analyze();
      expect(violations.map(({ id, nodes }) => `${name}, ${id}: ${nodes[0].html}`)).toEqual([]);
      const { across, down } = await page.evaluate(overflow);
      expect([name, across, width > 1000 ? down : 0]).toEqual([name, 0, 0]);
      await page
        .locator('main > [role=tabpanel]:visible')
        .evaluate((panel) => panel.scrollTo(0, panel.scrollHeight));
      // Where only one of them has room to stay, Play keeps its piano.
      const kept = name === 'Play' && width < 1000 ? page.locator('.play .piano') : plot;
      for (const control of [...alwaysShown, kept]) {
        const box = await control.boundingBox();
        const inView = box.x >= 0 && box.y >= 0 && box.x + box.width <= width && box.y + box.height <= height;
        expect(inView, `${name}: ${control}`).toBe(true);
      }
    }
  },
);

/** Runs in the page: how many pixels of an element's height are in the window with nothing over them. */
function heightInView(element) {
  const { left, width, top, bottom } = element.getBoundingClientRect();
  let rows = 0;
  for (let y = Math.ceil(top); y < bottom; y++)
    if (element.contains(document.elementFromPoint(left + width / 2, y))) rows++;
  return rows;
}

test.each([
  [390, 844],
  [360, 640],
  [844, 390],
  [683, 384],
])('at %i × %i the lesson, its key and the piano are in view, under a low header', async (width, height) => {
  const { page } = await open({ viewport: { width, height }, hasTouch: true });
  const inView = (selector) => page.locator(selector).first().evaluate(heightInView);
  expect(await inView('.masthead')).toBeLessThan(height / 4);
  await page.locator('.lessons').waitFor();
  const lessons = await page.locator('.lessons li .button').all();
  expect(lessons.length).toBeGreaterThan(8);
  for (const lesson of lessons) {
    await lesson.click();
    const title = await lesson.innerText();
    // Three lines of it.
    expect(await inView('.lesson .prose'), title).toBeGreaterThan(60);
    if (title === 'Keying and hopping') expect(await inView('.lesson .space-key')).toBeGreaterThanOrEqual(43);
  }
  await page.getByRole('tab', { name: 'Play', exact: true }).click();
  await page.locator('.play [data-note="60"]').waitFor();
  for (const share of [0, 0.5, 1]) {
    await page
      .locator('main > [role=tabpanel]:visible')
      .evaluate((panel, part) => panel.scrollTo(0, part * panel.scrollHeight), share);
    expect(await inView('.play .piano')).toBeGreaterThanOrEqual(75);
    expect(await inView('.sound-stepper')).toBeGreaterThan(25);
  }
  await page.getByRole('button', { name: 'Next sound' }).click();
  await page.locator('.sound-stepper').getByText('Glass keys').waitFor();
  expect((await page.evaluate(overflow)).across).toBe(0);
});
