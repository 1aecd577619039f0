// Runs the tests of docs/testing.md in a user's project, under Vitest's own flags.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { marked } from 'marked';
import { expect, test } from 'vitest';
import { chromiumLaunchOptions } from '../../scripts/chromium.ts';
import { CHECKOUT, env, packed, userProject } from './project.ts';

const { cwd, run, write } = userProject(packed, [
  ...['vitest', '@vitest/browser-playwright', 'playwright', 'node-web-audio-api'],
  ...['typescript', '@types/node'],
]);

const blocks = marked.lexer(readFileSync(join(CHECKOUT, 'docs/testing.md'), 'utf8'));
const FILES = Object.fromEntries(
  blocks
    .filter(({ lang }) => lang?.startsWith('js file='))
    .map(({ lang, text }) => [lang.split('=')[1], text]),
);
const CONFIGS = {
  node: "export default { test: { setupFiles: 'web-audio.js' } };",
  browser: readFileSync(join(CHECKOUT, 'examples/offline-test/vitest.config.js'), 'utf8'),
};

test.for(Object.keys(CONFIGS))('in %s mode, a WAV file is written, held to and renewed', async (mode) => {
  const { executablePath, env: browserEnv } = await chromiumLaunchOptions();
  const vitest = (flags, CI = false) => {
    const variables = {
      CHROME_PATH: executablePath,
      LD_LIBRARY_PATH: browserEnv?.LD_LIBRARY_PATH,
      NO_COLOR: '1',
    };
    // Vitest also knows each CI service by a variable of its own, so it is given none but these.
    const { status, stdout, stderr } = spawnSync(
      'npx',
      `vitest run --root ${mode} ${flags}`.trim().split(' '),
      {
        cwd,
        env: { PATH: env.PATH, HOME: env.HOME, ...variables, ...(CI && { CI: 'true' }) },
        encoding: 'utf8',
      },
    );
    return `${stdout}${stderr}exit ${status}`;
  };
  mkdirSync(join(cwd, mode));
  for (const [name, text] of Object.entries({ ...FILES, 'vitest.config.js': CONFIGS[mode] }))
    write(`${mode}/${name}`, text);
  const file = join(cwd, mode, 'samples/filtered.wav');

  expect(vitest('', true)).toMatch(/1 failed \| 1 passed.*filtered\.wav does not exist.*exit 1$/s);
  expect(existsSync(file)).toBe(false);
  expect(vitest('')).toMatch(/Snapshots +1 written.*Tests +2 passed.*exit 0$/s);
  const first = readFileSync(file);
  expect(first.length).toBe(58 + 4800 * 2 * 4);
  expect(vitest('filter', true)).toMatch(/exit 0$/);

  const quieter = FILES['filter.test.js'].replace('gain: 1.5', 'gain: 0.75');
  write(`${mode}/filter.test.js`, quieter);
  const report = vitest('filter');
  expect(report).toMatch(/> +1 +0\.\d+ +0\.\d+ +-0\.\d+\n.*exit 1$/s);
  // The samples are the host's own, so only the manual's last lines are the same everywhere.
  expect(report).toContain(
    blocks
      .find(({ lang }) => lang === 'text')
      .text.split('\n\n')
      .at(-1),
  );
  write(`${mode}/filter.test.js`, quieter.replace('await expect', 'expect'));
  expect(vitest('filter')).toMatch(/has a gain of 0\.5.*exit 1$/s);
  expect(readFileSync(file)).toEqual(first);

  write(`${mode}/filter.test.js`, quieter);
  expect(vitest('filter -u')).toMatch(/Snapshots +1 updated.*exit 0$/s);
  const [before, after] = [first, readFileSync(file)].map(
    (wav) => new Float32Array(Uint8Array.from(wav.subarray(58)).buffer),
  );
  expect(after).toEqual(before.map((sample) => sample / 2));
  expect(readdirSync(join(cwd, mode, 'samples'))).toEqual(['filtered.wav']);
});

test('the import types the matchers, with or without the DOM', () => {
  const releases = join(CHECKOUT, 'tests/package/releases');
  cpSync(releases, join(cwd, 'releases'), { recursive: true });
  const programs = readdirSync(releases)
    .map((name) => `releases/${name}/matchers.ts`)
    .filter((path) => existsSync(join(cwd, path)));
  expect(programs).not.toEqual([]);
  write(
    'dom.ts',
    `import { measure } from 'phasewheel';
    import 'phasewheel/vitest';
    import { expect } from 'vitest';
    export const check = (buffer: AudioBuffer) => [measure(buffer), expect(buffer).toMatchSamples(buffer)];`,
  );
  const tsc = 'tsc --noEmit --strict --skipLibCheck --module nodenext --target es2022';
  expect(run('npx', `${tsc} --lib es2023 --types node ${programs.join(' ')}`)).toBe('');
  expect(run('npx', `${tsc} dom.ts`)).toBe('');
});
