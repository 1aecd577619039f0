import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { chromium } from 'playwright';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { chromiumLaunchOptions } from '../../scripts/chromium.ts';
import { midiFile } from '../support/midi.ts';
import { tool } from '../support/tools.ts';

const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'phasewheel-'));
// What npm and the test runner tell their own children would make these installs act on the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([key]) => !/^(?:npm_(?!config_(?:registry|cache))|NODE_ENV|VITEST)/.test(key),
  ),
);

function packed() {
  tool('npm', ['pack', '--pack-destination', scratch], { cwd: CHECKOUT, env });
  return join(scratch, `phasewheel-${manifest.version}.tgz`);
}

function committed() {
  const cwd = join(scratch, 'repository');
  cpSync(CHECKOUT, cwd, {
    recursive: true,
    filter: (path) => !['node_modules', 'dist', '.git'].includes(relative(CHECKOUT, path)),
  });
  for (const command of [
    'init -q',
    'add .',
    '-c user.name=test -c user.email=test@localhost commit -qm test',
  ])
    tool('git', command, { cwd });
  return `git+${pathToFileURL(cwd)}`;
}

/** The examples of one language in the README and the manual, with the name of their page. */
function examples(language) {
  const pages = [
    'README.md',
    ...readdirSync(join(CHECKOUT, 'docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  const fence = new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm');
  return pages.flatMap((page) =>
    [...readFileSync(join(CHECKOUT, page), 'utf8').matchAll(fence)].map(([, code]) => [page, code]),
  );
}

let browser;
beforeAll(async () => {
  browser = await chromium.launch(await chromiumLaunchOptions());
});
afterAll(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

describe.each([
  ['npm pack', packed],
  ['a git URL', committed],
])('installed from %s', (origin, source) => {
  const cwd = join(scratch, origin.replaceAll(' ', '-'));
  const run = (command, args) => tool(command, args, { cwd, env }).stdout;
  const write = (name, text) => writeFileSync(join(cwd, name), text);

  /** Starts a server for one test, and opens the address that it prints. */
  async function visit(args, path = '') {
    const server = spawn('npx', args.split(' '), { cwd, env: { ...env, NO_COLOR: '1' }, detached: true });
    onTestFinished(() => process.kill(-server.pid));
    let printed = '';
    while (!/http\S+\/\s/.test(printed)) printed += (await once(server.stdout, 'data'))[0];
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    await page.goto(/http\S+/.exec(printed)[0] + path);
    return page;
  }
  const titleOf = (page) => expect.poll(() => page.title().catch(String), { timeout: 60_000 });

  beforeAll(() => {
    mkdirSync(cwd);
    write('package.json', '{ "private": true, "type": "module" }');
    const beside = ['tone', 'typescript', 'vite'].map((name) => `${name}@${manifest.devDependencies[name]}`);
    run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', source(), ...beside]);
    cpSync(new URL('app.js', import.meta.url), join(cwd, 'app.js'));
    write('index.html', '<script type="module" src="./app.js"></script>');
  });

  test('the command renders, and serves the page', async () => {
    expect(run('npx', 'phasewheel tone -f 12k --samples 4 -o - --format csv')).toBe(
      'sin\n0\n32767\n0\n-32767\n',
    );
    const page = await visit('phasewheel serve --port 0');
    await page.getByRole('button', { name: 'Start audio' }).click();
    await expect
      .poll(() => page.locator('[data-figure=sfdr] dd').innerText(), { timeout: 20_000 })
      .toMatch(/^48\./);
  });

  test('it is imported in plain Node, and has types', () => {
    write(
      'typed.ts',
      `import { render } from 'phasewheel';
      import type { PhasewheelNode } from 'phasewheel/audio';
      const [cos]: Int32Array[] = render({ samples: 1, output: 'cos' });
      // @ts-expect-error
      export const wrong = (node: PhasewheelNode) => node.write({ fcw: 'high' });
      // @ts-expect-error
      export const worse = () => render({ samples: 1, nco: { dither: 'pink' } });
      console.log(cos[0]);`,
    );
    run('npx', 'tsc --strict --module nodenext --target es2022 typed.ts');
    expect(run('node', 'typed.js')).toBe('32767\n');
  });

  test('a Vite app renders through both audio entries, in dev', async () => {
    await titleOf(await visit('vite --host 127.0.0.1 --port 0')).toBe('1000 and 440');
  });

  test('a Vite app renders through both audio entries, built', async () => {
    run('npx', 'vite build');
    await titleOf(await visit('vite preview --host 127.0.0.1 --port 0')).toBe('1000 and 440');
  });

  if (source !== packed) return;

  test("the manual's commands run", () => {
    const lines = examples('sh').flatMap(([, code]) =>
      code.split('\n').filter((line) => line.startsWith('npx phasewheel ')),
    );
    expect(lines.length).toBeGreaterThan(15);
    write('job.json', examples('json').find(([page]) => page === 'docs/arithmetic.md')[1]);
    write('song.mid', midiFile([[0, 0x90, 69, 127, 96, 69, 0]]));
    for (const line of lines.filter((each) => !each.includes(' serve')))
      run('sh', ['-c', line.replace('npx ', 'node_modules/.bin/')]);
  });

  test.each(examples('js'))('an example in %s runs', async (_, code) => {
    if (!/phasewheel\/(?:audio|tone)/.test(code)) {
      write('example.js', code);
      expect(run('node', 'example.js')).toContain(/\); \/\/ (\S+)$/m.exec(code)?.[1] ?? '\n');
      return;
    }
    const failure =
      "for (const type of ['error', 'unhandledrejection']) addEventListener(type, (event) => { document.title ||= event.message ?? event.reason; })";
    write(
      'example.html',
      `<script>${failure}</script><script type="module">${code}\nsetTimeout(() => { document.title ||= 'ran'; }, 1000);</script>`,
    );
    await titleOf(await visit('vite --host 127.0.0.1 --port 0', 'example.html')).toBe('ran');
  });
});
