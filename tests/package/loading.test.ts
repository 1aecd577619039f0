import { once } from 'node:events';
import { cpSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import sirv from 'sirv';
import { describe, expect, onTestFinished, test } from 'vitest';
import { chromiumLaunchOptions } from '../../scripts/chromium.ts';
import { packed, titleOf, userProject } from './project.ts';

const { cwd, run, write, open, visit } = userProject(packed, [
  ...['tone', 'vite', 'vitest', '@vitest/browser-playwright', 'playwright'],
  ...['esbuild@0', 'webpack@5', 'webpack-cli@6'],
]);

const STRICT = { 'Content-Security-Policy': "script-src 'self'" };
const BOTH = '1000 and 440';

/** Serves a folder of the project for one test. */
async function serve(folder, headers = {}) {
  const files = sirv(join(cwd, folder), { dev: true });
  const server = createServer((request, response) => {
    for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
    if (request.url === '/favicon.ico') response.end();
    else files(request, response);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return `http://127.0.0.1:${server.address().port}/`;
}

/** A module that imports the built files as they are, and reports the frequency that it renders. */
const direct = (lib, options = '{}') => `
  import { PhasewheelNode } from '${lib}audio.js';
  import { measure } from '${lib}index.js';
  const context = new OfflineAudioContext(1, 48000, 48000);
  const node = new PhasewheelNode(context, ${options});
  node.connect(context.destination);
  node.write({ fcw: node.fcwFor(1000) }).then(() => context.startRendering()).then(
    (buffer) => Math.round(measure([buffer.getChannelData(0)], { clock: 48000 }).frequency), String,
  ).then((result) => { document.title = result; });`;

const LIB = './node_modules/phasewheel/dist/lib/';

test('a module script imports the built files from another origin, as from a CDN', async () => {
  const cdn = await serve(LIB, { 'Access-Control-Allow-Origin': '*' });
  write('cdn.html', `<script type="module">${direct(cdn)}</script>`);
  const page = await open(`${await serve('.')}cdn.html`);
  await titleOf(page).toBe('1000');
  expect(page.complaints).toEqual([]);
});

test("a module script imports them under script-src 'self'", async () => {
  write('direct.js', direct(LIB));
  write('direct.html', '<script type="module" src="direct.js"></script>');
  await titleOf(await open(`${await serve('.', STRICT)}direct.html`)).toBe('1000');
});

const BUNDLERS = [
  ['esm', 'esbuild app.js --bundle --format=esm --outfile=esm/main.js', 'type="module"'],
  ['iife', 'esbuild app.js --bundle --format=iife --minify --outfile=iife/main.js', ''],
  [
    'webpack',
    'webpack --mode production --entry ./app.js --output-path webpack --no-optimization-minimize',
    '',
  ],
];

test.each(BUNDLERS)('a bundle made as %s sounds with no setting', async (folder, command, type) => {
  run('npx', command);
  write(`${folder}/index.html`, `<script ${type} src="main.js"></script>`);
  const page = await open(await serve(folder));
  await titleOf(page).toBe(BOTH);
  expect(page.complaints).toEqual([]);
  // Of these, only webpack brings the worklet's file along.
  if (folder === 'webpack') await titleOf(await open(await serve(folder, STRICT))).toBe(BOTH);
});

test('a classic script sounds from a page opened as a file', async () => {
  run('npx', 'esbuild app.js --bundle --outfile=file/main.js');
  write('file/index.html', '<script src="main.js"></script>');
  await titleOf(await open(pathToFileURL(join(cwd, 'file/index.html')).href)).toBe(BOTH);
});

describe("under script-src 'self'", () => {
  test('a Vite app sounds with no setting', async () => {
    run('npx', 'vite build --outDir strict');
    await titleOf(await open(await serve('strict', STRICT))).toBe(BOTH);
  });

  test('an esbuild bundle says what it needs, and sounds once the worklet is served', async () => {
    const bundled = async (options) => {
      write('strict.js', direct(LIB, options));
      run('npx', 'esbuild strict.js --bundle --outfile=served/main.js');
      write('served/index.html', '<script src="main.js"></script>');
      cpSync(run('node', ['-p', "require.resolve('phasewheel/worklet')"]).trim(), join(cwd, 'served/nco.js'));
      return titleOf(await open(await serve('served', STRICT)));
    };
    await (await bundled('{}')).toMatch(/phasewheel\/worklet .* workletUrl/);
    await (await bundled("{ workletUrl: '/nco.js' }")).toBe('1000');
  });
});

test.each([
  ['esbuild', 'esbuild word.js --bundle --minify --outfile=word/main.js'],
  ['webpack', 'webpack --mode production --entry ./word.js --output-path word'],
])('with %s, frequencyToFcw alone brings in neither the FFT nor the schema library', (_, command) => {
  write(
    'word.js',
    "import { frequencyToFcw } from 'phasewheel'; console.log(frequencyToFcw(1728, 48000, 24));",
  );
  run('npx', command);
  expect(run('node', 'word/main.js')).toBe('603980\n');
  const bundle = readFileSync(join(cwd, 'word/main.js'), 'utf8');
  expect(bundle).not.toMatch(/FFT size|valibot/);
  expect(bundle.length).toBeLessThan(8000);
});

describe('the examples', () => {
  const copied = (name) => {
    cpSync(join(cwd, 'node_modules/phasewheel/examples', name), join(cwd, name), { recursive: true });
    return name;
  };

  test('the one-file page plays and measures', async () => {
    const page = await open(`${await serve('node_modules/phasewheel')}examples/one-file.html`);
    await page.getByRole('button', { name: 'Play' }).click();
    await page.getByLabel('Address bits').fill('8');
    await expect
      .poll(() => page.locator('output').innerText(), { timeout: 30_000 })
      .toMatch(/^440\.0 Hz, SFDR 4[78]\./);
    expect(page.complaints).toEqual([]);
  });

  test('the Tone patch plays and stops', async () => {
    const page = await visit(`vite ${copied('tone-patch')} --host 127.0.0.1 --port 0`);
    const level = () =>
      expect.poll(() => page.locator('meter').evaluate(({ value }) => value), { timeout: 30_000 });
    await page.waitForLoadState('networkidle');
    await page.getByRole('button', { name: 'Play' }).click();
    await level().toBeGreaterThan(0.05);
    await page.getByRole('button', { name: 'Stop' }).click();
    await level().toBeLessThan(0.001);
  });

  test('the offline test passes', async () => {
    const { executablePath, env } = await chromiumLaunchOptions();
    const variables = { CHROME_PATH: executablePath, LD_LIBRARY_PATH: env?.LD_LIBRARY_PATH, NO_COLOR: '1' };
    expect(run('npx', `vitest run --root ${copied('offline-test')}`, variables)).toMatch(/Tests +2 passed/);
  });
});
