import { expect, test } from 'vitest';
import { midiFile } from '../support/midi.ts';
import { usePage } from '../support/page.ts';

const open = usePage();

/** Runs in the page: a stand-in for Web MIDI with one port. */
function standInMidi() {
  const port = { id: 'one', name: 'Keys', state: 'connected' };
  const access = { inputs: new Map([[port.id, port]]) };
  navigator.requestMIDIAccess = async () => access;
  globalThis.send = (bytes) => port.onmidimessage({ data: Uint8Array.from(bytes) });
  globalThis.plug = (state) => {
    port.state = state;
    access.onstatechange({ port });
  };
}

async function openWithMidi(options = {}) {
  const tools = await open({ before: standInMidi, start: false, ...options });
  await tools.page.getByRole('tab', { name: 'Play' }).click();
  await tools.page.getByRole('button', { name: 'Connect MIDI' }).click();
  return { ...tools, send: (...bytes) => tools.page.evaluate((message) => globalThis.send(message), bytes) };
}

async function keyCentre(page, note) {
  const { x, y, width, height } = await page.locator(`[data-note="${note}"] rect`).boundingBox();
  return { x: x + width / 2, y: y + 0.8 * height };
}

test('no note sticks', async () => {
  const { page, send, hears, hearsSilence } = await openWithMidi({ hasTouch: true });
  const { keyboard, mouse } = page;
  const session = await page.context().newCDPSession(page);
  const a4 = await keyCentre(page, 69);
  const press = () => keyboard.down('KeyH');
  const hide = () =>
    page.evaluate(() => {
      Object.defineProperty(document, 'hidden', { value: true, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
      delete document.hidden;
      document.dispatchEvent(new Event('visibilitychange'));
    });
  const inTurn =
    (...steps) =>
    async () => {
      for (const step of steps) await step();
    };
  const lift = () => keyboard.up('KeyH');
  const cases = {
    'lost focus': [press, () => page.evaluate(() => dispatchEvent(new Event('blur')))],
    'hidden tab': [press, hide],
    'octave shift': [
      press,
      inTurn(
        () => keyboard.press('KeyX'),
        lift,
        () => keyboard.press('KeyZ'),
      ),
    ],
    'auto-repeat': [inTurn(press, press, press), lift],
    Ctrl: [press, () => keyboard.press('Control')],
    Cmd: [press, () => keyboard.press('Meta')],
    'cancelled touch': [
      () => session.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [a4] }),
      () => session.send('Input.dispatchTouchEvent', { type: 'touchCancel', touchPoints: [] }),
    ],
    'release off the piano': [
      inTurn(
        () => mouse.move(a4.x, a4.y),
        () => mouse.down(),
      ),
      inTurn(
        () => mouse.move(5, 5),
        () => mouse.up(),
      ),
    ],
    'two sources': [inTurn(press, () => send(0x90, 69, 100), lift), () => send(0x90, 69, 0)],
    Escape: [
      inTurn(
        () => send(0xb0, 64, 127),
        () => send(0x90, 69, 100),
      ),
      () => keyboard.press('Escape'),
    ],
    unplugging: [() => send(0x90, 69, 100), () => page.evaluate(() => globalThis.plug('disconnected'))],
  };
  for (const [name, [begin, end]] of Object.entries(cases)) {
    await begin();
    await hears('frequency', 440);
    expect(await page.locator('[data-note="69"] rect').getAttribute('fill'), name).toBe('#5fe3c0');
    await end();
    await hearsSilence();
    await lift();
  }
  await page.getByRole('textbox', { name: 'Seed' }).focus();
  await press();
  expect(await page.locator('.playing').innerText()).toBe('');
});

test('the piano takes two fingers and the mouse at once', async () => {
  const { page } = await open({ hasTouch: true });
  const session = await page.context().newCDPSession(page);
  const [c, e, g] = await Promise.all([60, 64, 67].map((note) => keyCentre(page, note)));
  await page.mouse.move(c.x, c.y);
  await page.mouse.down();
  await session.send('Input.dispatchTouchEvent', {
    type: 'touchStart',
    touchPoints: [
      { ...e, id: 1 },
      { ...g, id: 2 },
    ],
  });
  await expect.poll(() => page.locator('.playing').innerText()).toBe('C4 E4 G4');
});

test('the pure preset gives 140 dB at the sound card, the channel filters, and a controller is learned', async () => {
  const { page, send, heard, hears } = await openWithMidi();
  await page.getByRole('button', { name: 'Pure preset' }).click();
  await page.getByLabel('Channel').selectOption('2');
  await send(0x90, 60, 127);
  await send(0x91, 69, 127);
  await hears('frequency', 440);
  await expect.poll(async () => (await heard()).sfdr ?? 0).toBeGreaterThan(140);
  await page.getByRole('switch', { name: 'MIDI learn' }).click();
  await page.getByRole('slider', { name: 'A4' }).click();
  await send(0xb1, 21, 127);
  await hears('frequency', 480);
});

test('the arpeggiator plays held keys in turn, and a dropped MIDI file plays', async () => {
  const { page, hears, hearsSilence } = await openWithMidi();
  await page.getByRole('radio', { name: 'up', exact: true }).click();
  for (const key of ['KeyA', 'KeyD']) await page.keyboard.down(key);
  for (const name of ['C4', 'E4', 'C4'])
    await page.waitForFunction((text) => document.querySelector('.playing').textContent === text, name);
  for (const key of ['KeyA', 'KeyD']) await page.keyboard.up(key);
  await hearsSilence();
  await page.evaluate(
    (content) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(content)], 'song.mid'));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    },
    [...midiFile([[0, 0x90, 81, 100, 0xa0, 0, 81, 0]])],
  );
  await hears('frequency', 880);
  await page.getByRole('button', { name: 'Stop song' }).click();
  await hearsSilence();
  await page.getByRole('button', { name: 'Play demo' }).click();
  await expect.poll(() => page.locator('.playing').innerText()).toMatch(/\w\d \w\d/);
});

test.each([
  [
    () => Object.assign(navigator, { requestMIDIAccess: () => Promise.reject(new Error('no')) }),
    /did not allow MIDI/,
  ],
  [() => Object.assign(navigator, { requestMIDIAccess: undefined }), /no Web MIDI/],
])('missing MIDI gets one calm line (%#)', async (before, line) => {
  const { page } = await openWithMidi({ before });
  await expect.poll(() => page.locator('.midi-status').innerText()).toMatch(line);
});
