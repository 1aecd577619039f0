// Follows docs/tutorial.md as a reader does: saves its files, runs its commands, and expects what it says they print.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { marked } from 'marked';
import { expect, onTestFinished, test } from 'vitest';
import { tool } from '../support/tools.ts';
import { CHECKOUT, packed, env as userEnv } from './project.ts';

const env = { ...userEnv, NO_COLOR: '1' };

test('the tutorial leads from an empty folder to a test that passes, and that can fail', () => {
  const scratch = mkdtempSync(join(tmpdir(), 'phasewheel-'));
  onTestFinished(() => rmSync(scratch, { recursive: true }));
  const [checkout, cwd] = ['phasewheel', 'tutorial'].map((name) => join(scratch, name));
  for (const folder of [checkout, cwd]) mkdirSync(folder);
  packed(checkout);

  const page = readFileSync(join(CHECKOUT, 'docs/tutorial.md'), 'utf8');
  let printed;
  for (const { lang, text } of marked.lexer(page).filter(({ type }) => type === 'code')) {
    if (lang === 'sh') printed = tool('sh', ['-ec', text], { cwd, env }).stdout;
    else if (lang === 'text') expect(printed).toBe(`${text}\n`);
    else {
      const [, name] = /^js file=(\S+)$/.exec(lang);
      expect(page).toContain(`\`${name}\``);
      writeFileSync(join(cwd, name), text);
    }
  }
  expect(printed).toMatch(/Tests +1 passed/);

  const [, from, to, report] = /change `(.+?)` to `(.+?)`.*?`(.+?)`/s.exec(page);
  const file = join(cwd, 'nco.test.mjs');
  writeFileSync(file, readFileSync(file, 'utf8').replace(from, to));
  const { status, stderr } = spawnSync('npx', ['vitest', 'run'], { cwd, env, encoding: 'utf8' });
  expect(status).toBe(1);
  expect(stderr).toContain(report);

  // The tutorial ends by sending the reader to the reference, which only the build fills in.
  const reference = join(cwd, 'node_modules/phasewheel/dist/page/manual/api.html');
  expect(readFileSync(reference, 'utf8')).toContain('<article id="PhasewheelNode">');
});
