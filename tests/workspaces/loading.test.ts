import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { midiFile } from '../support/midi.ts';
import { downloadOf, dropFiles, usePage } from '../support/page.ts';

const open = usePage();
const WORKSPACE_SCRIPTS = '**/assets/workspace-*.js*';
const tab = (page, name) => page.getByRole('tab', { name, exact: true });
const button = (page, name) => page.getByRole('button', { name, exact: true });

/** Passes a sub-path on to `phasewheel serve`, and counts the bytes that come back, headers and all. */
async function countingProxy(origin, encoding) {
  const sockets = [];
  const server = createServer(({ url, headers }, response) => {
    if (!url.startsWith('/some/folder/')) return void response.writeHead(404).end();
    const options = { headers: { ...headers, 'accept-encoding': encoding } };
    request(origin + url.slice('/some/folder'.length), options, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    ).end();
  });
  server.on('connection', (socket) => sockets.push(socket));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return {
    url: `http://127.0.0.1:${server.address().port}/some/folder/`,
    bytes: () => sockets.reduce((sum, { bytesWritten }) => sum + bytesWritten, 0),
  };
}

test.each([
  ['br', 150_000],
  ['gzip', 175_000],
])('in %s, a first visit takes under %i bytes up to its first figures', async (encoding, limit) => {
  const { page, shows } = await open({ start: false });
  const proxy = await countingProxy(new URL(page.url()).origin, encoding);
  await page.goto(proxy.url);
  await button(page, 'Start audio').click();
  await shows('sfdr', 48.1, 0.3);
  expect(proxy.bytes()).toBeLessThan(limit);
  // The worklet alone is more than this, so the count has seen the traffic.
  expect(proxy.bytes()).toBeGreaterThan(20_000);
  for (const name of ['Play', 'Radio', 'Bench']) {
    await tab(page, name).click();
    await page.locator(`.workspace.${name.toLowerCase()}`).waitFor();
  }
});

test.each(['learn', 'play', 'radio', 'bench'])('a link opens %s, and builds no other', async (name) => {
  const { page } = await open({ hash: `#workspace=${name}&v=1`, start: false });
  await page.locator(`.workspace.${name}`).waitFor();
  expect(await page.locator('.workspace').count()).toBe(1);
});

test('each kind of file opens on a page that has shown only the welcome', async () => {
  const fixture = (name) => readFileSync(`tests/fixtures/${name}`);
  const dropped = async (name, content) => {
    const tools = await open({ start: false });
    await tools.page.locator('.workspace.learn').waitFor();
    await dropFiles(tools.page, { [name]: content });
    return tools;
  };
  const song = await dropped('song.mid', midiFile([[0, 0x90, 81, 100, 0xa0, 0, 81, 0]]));
  await button(song.page, 'Stop song').waitFor();
  await song.page.close();
  const capture = await dropped('late-tone.wav', fixture('captures/late-tone.wav'));
  await capture.page.locator('.tool.captures').waitFor();
  const take = await dropped('take.json', fixture('take-v1.json'));
  await button(take.page, 'Play again').waitFor();
  await take.page.close();
  const preset = await dropped('preset.json', '{"version": 1, "settings": {"phaseBits": 11}}');
  await preset.page.waitForURL(/phaseBits=11.*workspace=bench/);
  const other = await dropped('notes.pdf', 'text');
  await other.page.getByText(/opens files that end in .*\.json.*\.mid/).waitFor();
});

test('while scripts are on their way, the last tab chosen wins, and a file waits for the workspace under it', async () => {
  const { page } = await open({ start: false });
  await page.locator('.workspace.learn').waitFor();
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  await page.route(WORKSPACE_SCRIPTS, (route) => released.then(() => route.continue()));
  for (const name of ['Bench', 'Radio', 'Bench', 'Play', 'Radio']) await tab(page, name).click();
  await dropFiles(page, { 'packet.wav': readFileSync('tests/fixtures/packet-v1.wav') }, '.pending:visible');
  release();
  await expect.poll(() => page.locator('.workspace').count()).toBe(4);
  await expect.poll(() => page.getByRole('radio', { name: 'file' }).isChecked()).toBe(true);
  expect(await page.locator('.workspace:visible').getAttribute('class')).toBe('workspace radio');
});

test.each([
  ['Bench', WORKSPACE_SCRIPTS, (page) => tab(page, 'Bench'), '.workspace.bench'],
  ['Radio', '**/workspace-*', (page) => tab(page, 'Radio'), '.workspace.radio'],
  ['The lesson', '**/lesson-parts-*', (page) => page.locator('.lessons .button').nth(6), '.lesson-body'],
])(
  '%s says that it did not load, the sound goes on, and another try works',
  async (what, scripts, opener, view) => {
    const { page, heard } = await open();
    await page.route(scripts, (route) => route.abort());
    await opener(page).click();
    const failure = page.getByRole('alert').filter({ hasText: `${what} did not load` });
    await failure.waitFor();
    await button(page, 'Try again').click();
    await failure.waitFor();
    await expect.poll(async () => (await heard()).status).toBe('ok');
    await page.unroute(scripts);
    await button(page, 'Try again').click();
    await page.locator(view).waitFor();
    // Without its style sheet, it would be a block.
    expect(await page.locator(view).evaluate((element) => getComputedStyle(element).display)).not.toBe(
      'block',
    );
  },
);

test('a take can be saved after the connection is lost', async () => {
  const { page } = await open({ hash: '#workspace=bench&v=1' });
  await button(page, 'Record').click();
  await page.getByRole('timer').filter({ hasText: '0:01' }).waitFor();
  await page.context().setOffline(true);
  await button(page, 'Stop recording').click();
  expect(String((await downloadOf(page, /^Save recording/)).subarray(0, 4))).toBe('RIFF');
});

test('a controller turns its dial in a workspace that has not been opened', async () => {
  const before = () => {
    const port = { id: 'one', name: 'Keys', state: 'connected' };
    navigator.requestMIDIAccess = async () => ({ inputs: new Map([[port.id, port]]) });
    globalThis.send = (bytes) => port.onmidimessage({ data: Uint8Array.from(bytes) });
  };
  const hash = `#workspace=play&midiAssignments=${encodeURIComponent('{"21":"ditherAmount"}')}&v=1`;
  const { page } = await open({ before, hash, start: false });
  await button(page, 'Connect MIDI').click();
  await page.locator('[data-dial=ditherAmount]').waitFor({ state: 'attached' });
  await page.evaluate(() => globalThis.send([0xb0, 21, 0]));
  await page.waitForURL(/ditherAmount=0&/);
});
