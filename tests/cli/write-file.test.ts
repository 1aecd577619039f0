import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { readFile } from 'node:fs/promises';
import { expect, onTestFinished, test } from 'vitest';
import { writeFile, writeFiles } from '../../src/cli/write-file.ts';
import { CLI, sandbox } from '../support/cli.ts';

const NOBODY = 65_534;
const IS_ROOT = process.geteuid() === 0;
// A tone at clock/4 in a 2-bit table.
const TONE = 'tone --fcw 4 -N 4 -B 2 -L 2 --samples 4 --format csv';
const SAMPLES = /(?:[a-z]+\n)?0\n1\n0\n-1\n/.source;

function shell({ folder }, script) {
  const command = ['-c', `phasewheel() { "$0" "$CLI" "$@"; }; ${script}`, process.execPath];
  return spawnSync('sh', command, { cwd: folder, encoding: 'utf8', env: { ...process.env, CLI } });
}

/** Root may write anything, so it takes another user's id for the length of `action`. */
async function asPlainUser(action) {
  if (IS_ROOT) process.seteuid(NOBODY);
  try {
    return await action();
  } finally {
    if (IS_ROOT) process.seteuid(0);
  }
}

function* failing() {
  yield 'new';
  throw new Error('the render failed');
}

const modeOf = (path) => fs.statSync(path).mode & 0o7777;

test.each([
  '/dev/stdout >> log',
  '/dev/stderr 2>> log',
  '/dev/fd/7 7>> log',
  'link >> log',
  ...(process.platform === 'linux' ? ['/proc/self/fd/1 >> log'] : []),
])('-o %s adds to the log', (redirection) => {
  const box = sandbox();
  box.write('log', 'before\n');
  fs.symlinkSync('/dev/stdout', box.path('link'));
  expect(shell(box, `phasewheel ${TONE} -o ${redirection}`).status).toBe(0);
  expect(String(box.read('log'))).toMatch(new RegExp(`^before\n${SAMPLES}$`));
});

test('a descriptor is written from where it stands, and a pipe or socket as it is', () => {
  const box = sandbox();
  shell(box, `{ echo 1st; phasewheel ${TONE} -o /dev/stdout; echo last; } > log`);
  expect(String(box.read('log'))).toMatch(new RegExp(`^1st\n${SAMPLES}last\n$`));
  expect(shell(box, `phasewheel ${TONE} -o /dev/fd/7 7>&1 | cat`).stdout).toMatch(new RegExp(SAMPLES));
  expect(box.succeed(`${TONE} -o /dev/stdout`)).toMatch(new RegExp(`^${SAMPLES}$`));
});

test('a descriptor that is open for reading is refused, and its file stays', () => {
  const box = sandbox();
  box.write('input', 'old');
  expect(shell(box, `phasewheel ${TONE} -o /dev/stdin < input`).stderr).toMatch(/cannot write \/dev\/stdin/);
  expect(String(box.read('input'))).toBe('old');
});

test('a report stays out of samples on standard output, and a bench follows its module there', () => {
  const box = sandbox();
  fs.symlinkSync('/dev/stdout', box.path('link'));
  expect(box.succeed('ad9837 --frequency 0 --samples 2 --format csv -o link')).toMatch(/^code\n\d+\n\d+\n$/);
  expect(box.succeed('verilog -B 4 --testbench -o link').match(/^module \w+/gm)).toEqual([
    'module phasewheel_nco',
    'module phasewheel_nco_tb',
  ]);
  expect(box.list()).toEqual(['link']);
});

test('a FIFO is written and stays one', async () => {
  const { path } = sandbox();
  execFileSync('mkfifo', [path('fifo')]);
  const [text] = await Promise.all([readFile(path('fifo'), 'utf8'), writeFile(path('fifo'), ['new'])]);
  expect([text, fs.statSync(path('fifo')).isFIFO()]).toEqual(['new', true]);
});

test('a dangling chain of links is followed, through a linked folder, and a loop is refused', async () => {
  const { path, read, list } = sandbox();
  fs.mkdirSync(path('a/b'), { recursive: true });
  const links = { short: 'a/b', 'a/b/second': '../out', first: 'short/second', loop: 'loop' };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, path(name));
  for (const text of ['made', 'replaced']) {
    await writeFile(path('first'), [text]);
    expect(String(read('a/out'))).toBe(text);
  }
  await expect(writeFile(path('loop'), ['new'])).rejects.toThrow(/loop: too many symbolic links/);
  await expect(writeFile(path('short'), ['new'])).rejects.toThrow(/short: it is a folder/);
  expect(Object.keys(links).map((name) => fs.readlinkSync(path(name)))).toEqual(Object.values(links));
  expect(list()).toEqual(['a', 'first', 'loop', 'short']);
});

test.each([0o600, 0o666, 0o751])('mode %i and the owner stay, and nobody can read along', async (mode) => {
  const { path, write, read, list } = sandbox();
  write('out', 'old');
  if (IS_ROOT) fs.chownSync(path('out'), NOBODY, NOBODY);
  fs.chmodSync(path('out'), mode);
  const { uid, gid } = fs.statSync(path('out'));
  function* temporaryMode() {
    yield modeOf(path(list()[0])).toString(8);
  }
  await writeFile(path('out'), temporaryMode());
  expect([String(read('out')), modeOf(path('out'))]).toEqual(['600', mode]);
  expect(fs.statSync(path('out'))).toMatchObject({ uid, gid });
});

test('hard links stay one file, which a failure leaves whole', async () => {
  const { path, write, read, list } = sandbox();
  write('out', 'old');
  fs.linkSync(path('out'), path('twin'));
  await expect(writeFile(path('out'), failing())).rejects.toThrow('the render failed');
  expect(String(read('twin'))).toBe('old');
  for (const text of ['0123456789'.repeat(300_000), 'short']) {
    await writeFile(path('out'), [text]);
    expect(String(read('twin')) === text).toBe(true);
  }
  expect(list()).toEqual(['out', 'twin']);
});

test.each([0o777, 0o555])('in a folder of mode %i, the mode of the file decides', async (mode) => {
  const { folder, path, write, read, list } = sandbox();
  for (const [name, own] of Object.entries({ locked: 0o444, open: 0o666 })) {
    write(name, 'old');
    fs.chmodSync(path(name), own);
  }
  fs.chmodSync(folder, mode);
  onTestFinished(() => fs.chmodSync(folder, 0o700));
  await asPlainUser(async () => {
    await expect(writeFile(path('locked'), ['new'])).rejects.toThrow(/locked: permission denied/);
    await expect(writeFile(path('open'), failing())).rejects.toThrow('the render failed');
    expect(String(read('open'))).toBe('old');
    await writeFile(path('open'), ['new']);
  });
  expect(list().map((name) => String(read(name)))).toEqual(['old', 'new']);
  expect(fs.statSync(path('open')).uid).toBe(process.geteuid());
});

test('of two files, neither changes unless both can', async () => {
  const { path, write, read, list } = sandbox();
  write('first', 'old');
  const both = writeFiles([
    [path('first'), ['new']],
    [path('second'), failing()],
  ]);
  await expect(both).rejects.toThrow('the render failed');
  expect([list(), String(read('first'))]).toEqual([['first'], 'old']);
});
