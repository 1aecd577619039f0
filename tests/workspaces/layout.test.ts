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
      page.locator('.workspace > .picture canvas:visible').first(),
    ];
    for (const name of ['Learn', 'Play', 'Radio', 'Bench']) {
      await page.getByRole('tab', { name, exact: true }).click();
      const { violations } = await new AxeBuilder({ page }).analyze();
      expect(violations.map(({ id, nodes }) => `${name}, ${id}: ${nodes[0].html}`)).toEqual([]);
      const { across, down } = await page.evaluate(overflow);
      expect([name, across, width > 1000 ? down : 0]).toEqual([name, 0, 0]);
      await page
        .locator('main > [role=tabpanel]:visible')
        .evaluate((panel) => panel.scrollTo(0, panel.scrollHeight));
      for (const control of alwaysShown) {
        const box = await control.boundingBox();
        const inView = box.x >= 0 && box.y >= 0 && box.x + box.width <= width && box.y + box.height <= height;
        expect(inView, `${name}: ${control}`).toBe(true);
      }
    }
  },
);
