import { expect, test } from 'vitest';
import { usePage } from '../support/page.ts';

const open = usePage();

/** Runs in the page. `workDuring` counts what the page does while the browser shows so many frames. */
function countWork() {
  const counts = { frames: 0, draws: 0, reports: 0 };
  globalThis.counts = counts;
  const nextFrame = requestAnimationFrame.bind(globalThis);
  const spy = (owner, name, kind, counted = () => true) => {
    const original = owner[name];
    owner[name] = function (...values) {
      if (counted(...values)) counts[kind]++;
      return original.apply(this, values);
    };
  };
  spy(globalThis, 'requestAnimationFrame', 'frames');
  for (const name of ['clearRect', 'fillRect', 'stroke', 'fill', 'drawImage', 'fillText'])
    spy(CanvasRenderingContext2D.prototype, name, 'draws');
  spy(MessagePort.prototype, 'postMessage', 'reports', (message) => message?.command?.type === 'report');
  globalThis.workDuring = async (frames) => {
    Object.assign(counts, { frames: 0, draws: 0, reports: 0 });
    for (let k = 0; k < frames; k++) await new Promise(nextFrame);
    return counts;
  };
}

const NOTHING = { frames: 0, draws: 0, reports: 0 };
/** Longer than the slowest plot waits between two paints. */
const FRAMES = 36;
const work = (page) => page.evaluate((frames) => globalThis.workDuring(frames), FRAMES);
const comesToRest = (page, message) => expect.poll(() => work(page), { message }).toEqual(NOTHING);
const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

test('no lesson draws once audio is stopped', async () => {
  const { page } = await open({ before: countWork, start: false });
  await page.locator('.lessons').waitFor();
  await comesToRest(page, 'before any sound');
  const lessons = await page.locator('.lessons .button').all();
  expect(lessons.length).toBeGreaterThan(10);
  for (const lesson of lessons) {
    await lesson.click();
    await press(page, 'Stop audio');
    await comesToRest(page, await lesson.innerText());
  }
});

test('no workspace or tool draws once audio is stopped, until something changes', async () => {
  const { page, shows } = await open({ before: countWork, hash: '#workspace=bench&v=1' });
  await shows('sfdr', 48.1, 0.3);
  expect(Math.min(...Object.values(await work(page)))).toBeGreaterThan(0);
  await press(page, 'Stop audio');
  const tools = await page.locator('.tools > [role=tablist] > [role=tab]').allTextContents();
  expect(tools).toContain('Waterfall');
  for (const name of ['Play', 'Radio', 'Bench', ...tools, 'Scope']) {
    await page.getByRole('tab', { name, exact: true }).click();
    await page.locator('.workspace:visible').waitFor();
    await comesToRest(page, name);
  }
  await page.evaluate(() => globalThis.workDuring(0));
  await page.getByRole('combobox', { name: 'Time' }).selectOption({ index: 3 });
  await page.waitForFunction(() => globalThis.counts.draws > 0, null, { polling: 50 });
  await press(page, 'More');
  await comesToRest(page, 'More');
});

test('a hidden page draws nothing while it sounds, and draws again when it is shown', async () => {
  const { page, hears } = await open({ before: countWork, hash: '#workspace=bench&v=1' });
  const setHidden = (value) =>
    page.evaluate((hidden) => {
      Object.defineProperty(document, 'hidden', { value: hidden, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
    }, value);
  await page.getByRole('tab', { name: 'Waterfall' }).click();
  await setHidden(true);
  await expect.poll(() => work(page)).toMatchObject({ frames: 0, draws: 0 });
  await hears('sfdr', 48.1, 0.3);
  await setHidden(false);
  await expect.poll(async () => (await work(page)).draws).toBeGreaterThan(0);
});
