// A user's project, in a scratch folder, that has installed the package.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { chromium } from 'playwright';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { chromiumLaunchOptions } from '../../scripts/chromium.ts';
import { tool } from '../support/tools.ts';

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));
// What npm and the test runner tell their own children would make these installs act on the checkout.
export const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([key]) => !/^(?:npm_(?!config_(?:registry|cache))|NODE_ENV|VITEST)/.test(key),
  ),
);

export function packed(scratch) {
  tool('npm', ['pack', '--pack-destination', scratch], { cwd: CHECKOUT, env });
  return join(scratch, `phasewheel-${manifest.version}.tgz`);
}

export function committed(scratch) {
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

export const titleOf = (page) => expect.poll(() => page.title().catch(String), { timeout: 60_000 });

/** Installs the package from `source` for the tests of one suite. A name in `beside` takes the checkout's version. */
export function userProject(source, beside) {
  const scratch = mkdtempSync(join(tmpdir(), 'phasewheel-'));
  const cwd = join(scratch, 'project');
  const run = (command, args, variables = {}) =>
    tool(command, args, { cwd, env: { ...env, ...variables } }).stdout;
  const write = (name, text) => writeFileSync(join(cwd, name), text);
  let browser;

  beforeAll(async () => {
    mkdirSync(cwd);
    write('package.json', '{ "private": true, "type": "module" }');
    const versions = beside.map((name) => [name, manifest.devDependencies[name]].filter(Boolean).join('@'));
    run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', source(scratch), ...versions]);
    cpSync(new URL('app.js', import.meta.url), join(cwd, 'app.js'));
    write('index.html', '<script type="module" src="./app.js"></script>');
    browser = await chromium.launch(await chromiumLaunchOptions());
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(scratch, { recursive: true });
  });

  /** Opens an address for one test. `page.complaints` gathers the errors in its console. */
  async function open(url) {
    const page = Object.assign(await browser.newPage(), { complaints: [] });
    onTestFinished(() => page.close());
    page.on('console', (message) => message.type() === 'error' && page.complaints.push(message.text()));
    page.on('pageerror', (error) => page.complaints.push(error.message));
    await page.goto(url);
    return page;
  }

  /** Starts a server for one test, and opens the address that it prints. */
  async function visit(args, path = '') {
    const server = spawn('npx', args.split(' '), { cwd, env: { ...env, NO_COLOR: '1' }, detached: true });
    onTestFinished(() => process.kill(-server.pid));
    let printed = '';
    while (!/http\S+\/\s/.test(printed)) printed += (await once(server.stdout, 'data'))[0];
    return open(/http\S+/.exec(printed)[0] + path);
  }

  return { cwd, run, write, open, visit };
}
